//! The `dfdl` command, run as a user runs it.

#![forbid(unsafe_code)]

mod explain;
mod jobs;
mod records;
mod schemas;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// A directory in which the command runs, with a schema `s.xsd`.
struct Desk(TempDir);

struct Outcome {
    status: i32,
    output: String,
    errors: String,
}

impl Desk {
    fn new(elements: &str) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write(
            "s.xsd",
            format!(
                r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
                    xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
                  <xs:include schemaLocation="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
                  <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
                    <dfdl:format ref="GeneralFormat" lengthKind="delimited" encoding="UTF-8" textNumberPattern="0"/>
                    <dfdl:defineVariable name="mark" type="xs:string" defaultValue="," external="true"/>
                  </xs:appinfo></xs:annotation>
                  {elements}
                </xs:schema>"#
            ),
        );
        desk
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    /// Runs the words of `line`, with no compiler on the path.
    fn command(&self, line: &str) -> Outcome {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dfdl"));
        command
            .args(line.split(' '))
            .env("PATH", "")
            .env_remove("NO_COLOR");
        let done = command.current_dir(self.0.path()).output().unwrap();
        Outcome {
            status: done.status.code().unwrap(),
            output: String::from_utf8(done.stdout).unwrap(),
            errors: String::from_utf8(done.stderr).unwrap(),
        }
    }

    /// Runs `line` with the schema, on a file that holds `input`.
    fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        self.write("input", input);
        self.command(&format!("{line} -s s.xsd input"))
    }
}

impl Outcome {
    /// The output of a run that had nothing to say.
    #[track_caller]
    fn quiet(self) -> String {
        assert_eq!((self.status, &*self.errors), (0, ""));
        self.output
    }

    /// The output of a run that ended with this status and said this.
    #[track_caller]
    fn says(self, status: i32, message: &str) -> String {
        assert!(
            self.status == status && self.errors.contains(message),
            "{}: {}",
            self.status,
            self.errors
        );
        self.output
    }
}

/// Lines of a name, an age, a place and up to two phone numbers.
const PEOPLE: &str = r#"
    <xs:element name="people"><xs:complexType>
      <xs:sequence dfdl:separator="%NL;" dfdl:separatorPosition="postfix">
        <xs:element name="person" minOccurs="0" maxOccurs="unbounded"><xs:complexType>
          <xs:sequence dfdl:separator="{ $mark }">
            <xs:element name="name" type="xs:string"/>
            <xs:element name="age"><xs:simpleType><xs:restriction base="xs:int">
              <xs:maxInclusive value="150"/>
            </xs:restriction></xs:simpleType></xs:element>
            <xs:element name="home"><xs:complexType><xs:sequence dfdl:separator="/">
              <xs:element name="city" type="xs:string"/>
              <xs:element name="zip" type="xs:int" minOccurs="0"/>
            </xs:sequence></xs:complexType></xs:element>
            <xs:element name="phone" type="xs:int" minOccurs="0" maxOccurs="2"/>
          </xs:sequence>
        </xs:complexType></xs:element>
      </xs:sequence>
    </xs:complexType></xs:element>"#;

const DATA: &str = "Ann,31,Oslo/150,55,66\nBo,-4,Rome\n";
