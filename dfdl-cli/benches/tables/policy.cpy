       01  POLICY.
           05  POLICY-NO       PIC 9(10).
           05  BRANCH          PIC 9(4).
           05  PRODUCT         PIC X(6).
           05  STATUS-CODE     PIC X.
           05  SURNAME         PIC X(20).
           05  FORENAME        PIC X(15).
           05  BORN            PIC 9(8).
           05  STREET          PIC X(24).
           05  TOWN            PIC X(16).
           05  POSTCODE        PIC X(8).
           05  COUNTRY         PIC X(2).
           05  STARTS          PIC 9(8).
           05  ENDS            PIC 9(8).
           05  CURRENCY-CODE   PIC X(3).
           05  PREMIUM         PIC S9(7)V99 COMP-3.
           05  INSURED         PIC S9(11)V99 COMP-3.
           05  EXCESS          PIC S9(5)V99 COMP-3.
           05  PAID            PIC S9(9)V99 COMP-3.
           05  RESERVED        PIC S9(9)V99 COMP-3.
           05  RATE            PIC S9V9(4) COMP-3.
           05  DAYS-DUE        PIC S9(3) COMP-3.
           05  DISCOUNT        PIC S9(3)V99.
           05  BALANCE         PIC S9(7)V99.
           05  CLAIMS          PIC S9(4) COMP.
           05  RENEWALS        PIC S9(4) COMP.
           05  AGENT           PIC S9(9) COMP.
           05  CHANGED         PIC S9(18) COMP.
           05  CHANNEL         PIC X(4).
           05  CLERK           PIC X(8).
           05  FILLER          PIC X(6).
