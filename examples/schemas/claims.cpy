000100* One insurance claim, as the nightly batch job writes it.
000200 01  CLAIM.
000300     05  CLAIM-NO            PIC 9(6).
000400     05  HOLDER              PIC X(16).
000500     05  KIND                PIC X.
000600         88  IS-MOTOR        VALUE 'M'.
000700         88  IS-HOME         VALUE 'H'.
000800     05  CLAIMED             PIC S9(7)V99 COMP-3.
000900     05  PAID                PIC S9(7)V99 COMP-3.
001000     05  MOTOR.
001100         10  PLATE           PIC X(8).
001200         10  VEHICLES        PIC S9(4) COMP.
001300     05  HOME REDEFINES MOTOR.
001400         10  POSTCODE        PIC X(8).
001500         10  ROOMS           PIC 99.
