//! A text protocol: a choice of 40 branches, each with its own initiator.

use std::io::Write;

use dfdl_core::Dfdl;

use crate::random;

macro_rules! commands {
    ($($name:ident $initiator:literal)*) => {
        #[derive(Dfdl, Debug, PartialEq)]
        #[dfdl(terminator = "%LF;")]
        pub enum Command<'a> {
            $(#[dfdl(initiator = $initiator)] $name(&'a str),)*
        }

        /// In the order of the branches.
        pub const INITIATORS: &[&str] = &[$($initiator),*];
    };
}

commands! {
    Abor "ABOR" Acct "ACCT" Allo "ALLO" Appe "APPE" Auth "AUTH" Cdup "CDUP"
    Conf "CONF" Dele "DELE" Eprt "EPRT" Epsv "EPSV" Feat "FEAT" Help
    "HELP" Host "HOST" Lang "LANG" List "LIST" Lprt "LPRT" Mdtm "MDTM"
    Mlsd "MLSD" Mlst "MLST" Mode "MODE" Nlst "NLST" Noop "NOOP" Opts
    "OPTS" Pass "PASS" Pasv "PASV" Pbsz "PBSZ" Port "PORT" Prot "PROT" Quit
    "QUIT" Rein "REIN" Rest "REST" Retr "RETR" Rnfr "RNFR" Rnto "RNTO"
    Site "SITE" Size "SIZE" Smnt "SMNT" Stat "STAT" Stor "STOR" Stou
    "STOU"
}

/// Lines that all take one branch.
pub fn sample(bytes: usize, initiator: &str) -> Vec<u8> {
    random::fill(Vec::new(), bytes, |rng, out| {
        writeln!(out, "{initiator} {}", random::words(rng, 20)).expect("a vector takes all");
    })
}
