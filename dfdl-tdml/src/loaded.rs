//! The backend that loads each schema, with no compiler.
//!
//! The cases run in copies of this process, so that a crash or a hang costs only its own case.

use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::sync::{Arc, Mutex};
use std::{env, io, thread};

use dfdl_core::infoset::Writer;
use dfdl_core::{Error, Options, Unparsed};
use dfdl_model::plan::Arena;
use dfdl_schema::{Document, Schema, UnqualifiedPathStepPolicy};

use crate::backend::{Backend, Open, Progress, Settings, refusal};
use crate::judge::{self, Stop, Trial};
use crate::suite::{self, Target};
use crate::worker::Worker;
use crate::{Arguments, harness, parallel, protocol};

/// Set in the environment of a copy that is to answer requests.
const IS_WORKER: &str = "DFDL_TEST_WORKER";

const POLICIES: [UnqualifiedPathStepPolicy; 3] = [
    UnqualifiedPathStepPolicy::NoNamespace,
    UnqualifiedPathStepPolicy::DefaultNamespace,
    UnqualifiedPathStepPolicy::PreferDefaultNamespace,
];

/// Runs the cases on loaded schemas. `arguments` must be those of this process.
pub fn run_loaded(arguments: &Arguments) -> ExitCode {
    if env::var_os(IS_WORKER).is_none() {
        return arguments.run(&Loaded);
    }
    let served = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(parallel::STACK);
        let server = builder.spawn_scoped(scope, || serve(&arguments.settings()));
        server.is_ok_and(|server| server.join().is_ok())
    });
    ExitCode::from(u8::from(!served))
}

struct Loaded;

impl Backend for Loaded {
    fn judge(&self, groups: Vec<Vec<Open<'_>>>, settings: &Settings<'_>) {
        let program = env::current_exe().unwrap_or_default();
        let as_worker = |command: &mut Command| {
            command.args(env::args_os().skip(1)).env(IS_WORKER, "1");
        };
        let idle = Mutex::new(Vec::new());
        let progress = Progress::new("run", groups.iter().map(Vec::len).sum());
        parallel::map(&groups, settings.jobs, |cases| {
            let worker = idle.lock().ok().and_then(|mut idle| idle.pop());
            let start = || Worker::new(&program, settings.timeout).prepared_by(as_worker);
            let mut worker = worker.unwrap_or_else(start);
            try_cases(cases, &mut worker, settings);
            progress.advance(cases.len());
            if let Ok(mut idle) = idle.lock() {
                idle.push(worker);
            }
        });
    }
}

fn try_cases(cases: &[Open<'_>], worker: &mut Worker<'_>, settings: &Settings<'_>) {
    let target = &cases[0].test.target;
    let mut loaded = load(target, worker);
    for &Open { test, verdict } in cases {
        if loaded.is_ok() && !worker.is_running() {
            loaded = load(target, worker);
        }
        verdict.get_or_init(|| match &loaded {
            Err(stop) => stop.clone().verdict(test.expectation, "import"),
            Ok(()) if settings.import_only => judge::imported(test.expectation),
            Ok(()) => Trial {
                test,
                module: "",
                worker,
            }
            .verdict(),
        });
    }
}

fn load(target: &Target, worker: &mut Worker<'_>) -> Result<(), Stop> {
    let path = target.schema.path.to_string_lossy();
    let [text, root] = [&target.schema.text, &target.root].map(|part| part.as_deref());
    let policy = POLICIES.map(|policy| u8::from(Some(policy) == target.path_steps));
    let request = [
        protocol::LOAD,
        path.as_bytes(),
        text.unwrap_or_default().as_bytes(),
        root.unwrap_or_default().as_bytes(),
        &policy,
    ];
    worker.ask(&request).map(drop)
}

/// The target that [`load`] sent.
fn target(request: &[Vec<u8>]) -> Target {
    let text = |at: usize| String::from_utf8_lossy(&request[at]).into_owned();
    let optional = |at| Some(text(at)).filter(|text| !text.is_empty());
    let policy = request[4].iter().position(|&is_chosen| is_chosen == 1);
    Target {
        schema: Arc::new(suite::Schema {
            path: PathBuf::from(text(1)),
            text: optional(2),
        }),
        root: optional(3),
        path_steps: policy.map(|at| POLICIES[at]),
    }
}

/// Loads each schema that is asked for, and answers the requests that follow, until the pipe closes.
fn serve(settings: &Settings<'_>) {
    let answer = |fields: &[&[u8]]| {
        protocol::send(io::stdout(), fields).expect("the runner reads each answer");
    };
    let mut next = protocol::receive(&mut io::stdin()).ok();
    while let Some(request) = next {
        next = match Schema::load(settings.importer(&target(&request))) {
            Ok(schema) => {
                answer(&[protocol::DONE]);
                serve_schema(&schema)
            }
            Err(error) => {
                match refusal(&error) {
                    Stop::Error(_, report) => answer(&[protocol::SCHEMA_ERROR, report.as_bytes()]),
                    Stop::Broken(report) => answer(&[protocol::BROKEN, report.as_bytes()]),
                }
                protocol::receive(&mut io::stdin()).ok()
            }
        };
    }
}

/// Gives the request to load the next schema.
fn serve_schema(schema: &Schema) -> Option<Vec<Vec<u8>>> {
    // A document borrows its input, and outlives the request that brought that.
    let inputs = Arena::new();
    harness::serve_with(&|_, input, options| {
        let input = &*inputs.alloc_slice_copy(input);
        let (document, findings) = match options {
            Some(options) => {
                let parsed = schema.parse(input, options)?;
                (parsed.value, parsed.findings)
            }
            None => (schema.read_xml(input)?, Vec::new()),
        };
        Ok((Box::new(Generic(document)), findings))
    })
}

struct Generic<'a>(Document<'a>);

impl harness::Document for Generic<'_> {
    fn infoset(&self, writer: &Writer) -> Result<String, Error> {
        self.0.to_text(writer)
    }

    fn data(&self, options: &Options) -> Result<Unparsed, Error> {
        self.0.unparse(options)
    }
}
