//! XML elements, and their layout as text.

const WIDTH: usize = 120;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Node {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    children: Vec<Node>,
    text: String,
}

impl Node {
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            attributes: Vec::new(),
            children: Vec::new(),
            text: String::new(),
        }
    }

    pub fn element(name: &str) -> Self {
        Self::new("xs:element").set("name", name)
    }

    pub fn sequence(members: impl IntoIterator<Item = Self>) -> Self {
        Self::new("xs:sequence").all(members)
    }

    /// An empty sequence that holds an assert or a discriminator.
    pub fn statement(statement: Self) -> Self {
        Self::sequence([Self::annotation([statement])])
    }

    pub fn assert(test: &str, message: &str) -> Self {
        Self::new("dfdl:assert")
            .set("test", format!("{{ {test} }}"))
            .set("message", message)
    }

    pub fn annotation(dfdl: impl IntoIterator<Item = Self>) -> Self {
        let appinfo = Self::new("xs:appinfo").set("source", "http://www.ogf.org/dfdl/");
        Self::new("xs:annotation").with(appinfo.all(dfdl))
    }

    pub fn set(mut self, name: &'static str, value: impl ToString) -> Self {
        self.attributes.push((name, value.to_string()));
        self
    }

    pub fn set_if(self, is_wanted: bool, name: &'static str, value: impl ToString) -> Self {
        if is_wanted {
            self.set(name, value)
        } else {
            self
        }
    }

    /// Sets `dfdl:length`, which is explicit only where it is said to be.
    pub fn length(self, length: impl ToString) -> Self {
        self.set("dfdl:lengthKind", "explicit")
            .set("dfdl:length", length)
    }

    pub fn with(self, child: Self) -> Self {
        self.all([child])
    }

    pub fn all(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// Gives an element a sequence as its content.
    pub fn holding(self, members: impl IntoIterator<Item = Self>) -> Self {
        self.with(Self::new("xs:complexType").with(Self::sequence(members)))
    }

    pub fn documented(mut self, text: String) -> Self {
        if !text.is_empty() {
            let documentation = Self {
                text,
                ..Self::new("xs:documentation")
            };
            self.children
                .insert(0, Self::new("xs:annotation").with(documentation));
        }
        self
    }

    /// Puts a name before the other attributes.
    pub fn named(mut self, name: &str) -> Self {
        self.attributes.insert(0, ("name", name.to_owned()));
        self
    }

    pub fn write(&self, depth: usize, out: &mut String) {
        let (indent, name) = ("  ".repeat(depth), self.name);
        let mut line = format!("{indent}<{name}");
        let hanging = line.len();
        for (key, value) in &self.attributes {
            let attribute = format!(" {key}=\"{}\"", escape(value).replace('"', "&quot;"));
            if line.len() > hanging && line.len() + attribute.len() > WIDTH {
                *out += &(line + "\n");
                line = " ".repeat(hanging);
            }
            line += &attribute;
        }
        *out += &line;
        match &self.children[..] {
            [] => *out += "/>\n",
            [only] if !only.text.is_empty() => {
                *out += &format!("><{0}>{1}</{0}></{name}>\n", only.name, escape(&only.text));
            }
            children => {
                *out += ">\n";
                for (at, child) in children.iter().enumerate() {
                    *out += if depth == 0 && at > 0 { "\n" } else { "" };
                    child.write(depth + 1, out);
                }
                *out += &format!("{indent}</{name}>\n");
            }
        }
    }
}

/// Whether XML can hold the character as it is.
pub(super) fn is_printable(character: char) -> bool {
    !character.is_control() && !matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// Only documentation can have characters that are not printable.
fn escape(text: &str) -> String {
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace("]]>", "]]&gt;");
    text.replace(|character| !is_printable(character), "\u{fffd}")
}
