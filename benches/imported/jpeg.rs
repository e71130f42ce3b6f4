//! The corpus's JPEG schema, on its samples: 32 small pictures for each large one. Each is a document.

#![forbid(unsafe_code)]

use dfdl_benches::{Workload, corpus, imported};

dfdl_benches::include_schema!("jpeg");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/jpeg";
    type Document<'a> = schema::Jfif;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        let directory = corpus::formats().expect("the corpus").join(DIRECTORY);
        let [small, large] = ["Norway.jpg", "Penguins.jpg"]
            .map(|name| std::fs::read(directory.join(name)).expect("a sample"));
        let (mut documents, mut total) = (Vec::new(), 0);
        while total < bytes {
            let picture = if documents.len() % 33 < 32 {
                &small
            } else {
                &large
            };
            total += picture.len();
            documents.push(picture.clone());
        }
        documents
    }
}

const DIRECTORY: &str = "JPEG/src/test/resources/com/mitre/jpeg/Norway";

fn main() {
    imported::main::<Imported, general::Jfif>();
}
