//! The option `certify`: confirming a result, and saying what its proof rests on.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fcd_certify::{Claim, Verdict, confirm};
use fcd_core::words::{plural, printable};
use fcd_core::{Budget, Draft, Graph, Instance, Objective, StatedRules, Stop};
use fcd_io::{Assignment, Encoding};
use fcd_solve::{as_read, bytes_to_confirm};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::run::Run;
use crate::Plan;
use crate::answer::Body;
use crate::error::{Error, Result, fail};
use crate::input::Input;
use crate::request::values::{Limit, Positive};
use crate::rules::{self, Purpose};

/// How often the limits are looked at while the checker works.
const PATIENCE: Duration = Duration::from_millis(20);
/// A run checks its own result for so long, even after its time limit.
const GRACE: Duration = Duration::from_millis(200);
/// With no more memory than this to fill, the checker is done sooner than a thread is started.
const QUICK_BYTES: usize = 1 << 20;

/// What `check` says of a result's claims.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Certified {
    format: u32,
    name: Option<String>,
    /// `None` without a certificate, or if a limit came first.
    certified: Option<bool>,
    /// Whether no plan of the result breaks a rule. `None` if its plans were not judged.
    valid: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    confirmed: Option<Confirmed>,
    /// The result's other fields, if it is certified.
    unchecked: Option<Vec<String>>,
    pub(crate) version: Option<String>,
    pub(crate) warnings: Option<Vec<String>>,
}

/// A result's question, and its answer.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Confirmed {
    objective: Option<Objective>,
    status: String,
    bound: Option<Value>,
    rules: Option<StatedRules>,
    #[serde(default, skip_serializing)]
    ranges: Option<IgnoredAny>,
    #[serde(default, skip_serializing)]
    elections: BTreeMap<String, BTreeMap<String, IgnoredAny>>,
}

impl Confirmed {
    fn is_range(&self) -> bool {
        self.ranges.is_some() || self.elections.values().any(|fields| fields.contains_key("ranges"))
    }
}

fn decode<T: DeserializeOwned>(bytes: &[u8], encoding: Encoding) -> Result<T, fcd_io::Error> {
    let decoded = match encoding {
        Encoding::MessagePack => rmp_serde::from_slice(bytes).map_err(|error| error.to_string()),
        _ => serde_json::from_slice(bytes).map_err(|error| error.to_string()),
    };
    decoded.map_err(|why| {
        fcd_io::Error::new(format_args!("this is no result that can be confirmed: {why}"))
    })
}

/// Runs the checker within the limits. It cannot be stopped, so a thread that overruns is left to end
/// by itself.
fn within<T: Send + 'static>(
    budget: &Budget,
    graph: &Graph,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Stop> {
    if bytes_to_confirm(graph) > budget.memory_limit() {
        return Err(Stop::Memory);
    }
    budget.check()?;
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(work()));
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => budget.check()?,
            received => return received.map_err(|_| Stop::Fault("the checker failed".into())),
        }
    }
}

impl Input {
    pub(super) fn confirm(&self, plans: &[Plan], run: &mut Run<'_>) -> Result<Body> {
        let (path, bytes, encoding) = match plans {
            [Plan::Claim(json)] => ("result".as_ref(), json.clone().into_bytes(), Encoding::Json),
            [Plan::File(path)] if let Some(encoding) = Encoding::of(path) => {
                let bytes = match encoding {
                    Encoding::MessagePack => {
                        std::fs::read(path).map_err(|it| fcd_io::Error::from(it).in_file(path))?
                    }
                    _ => fcd_io::read_text(path)?.into_bytes(),
                };
                (path.as_path(), bytes, encoding)
            }
            _ => fail!("⟦certify⟧ confirms one result, as a .json or .msgpack file"),
        };
        let claim: Claim = decode(&bytes, encoding).map_err(|error| error.in_file(path))?;
        let stated: Confirmed = decode(&bytes, encoding).map_err(|error| error.in_file(path))?;
        let question = self.question(&stated, self.read_start()?.as_ref())?;
        let work = move || {
            let instance = as_read(&question)?;
            let verdict = confirm(&instance, &claim).map_err(|error| error.to_string())?;
            Ok::<_, String>((verdict, claim.unchecked(&instance)))
        };
        let budget = self.options.limits.open_budget();
        let (judged, _) = run.timed_within(budget, |it| within(it, self.dataset.graph(), work));
        let judged = match judged {
            Ok(judged) => Ok(judged.map_err(|why| fcd_io::Error::new(why).in_file(path))?),
            Err(stop) => Err(stop),
        };
        let name = self.dataset.draft().name.clone();
        Ok(Body::Certified(Box::new(Certified::new(name, stated, judged))))
    }

    /// The input under the rules given, as an instance file would hold it. It has no rule at all if
    /// neither the options nor the file have one.
    fn question(&self, stated: &Confirmed, start: Option<&Assignment>) -> Result<Draft> {
        let file = self.dataset.draft();
        let mut options = self.options.rules.clone();
        let has_k = options.k.is_some() || file.k.is_some();
        let names_districts = start.is_some()
            || options.travel.as_ref().is_some_and(Limit::is_set)
            || options.district_rules.as_ref().is_some_and(Limit::is_set)
            || options.allowed.as_ref().is_some_and(Limit::is_set);
        let is_asked = self.request.gives_rules();
        // The other rules cannot be worked out without some k. The checker is not told of this one.
        let borrows_k = !(has_k || names_districts && is_asked || file.district_count().is_some());
        if borrows_k {
            options.k = stated.rules.as_ref().map(|rules| Positive(rules.k().max(1)));
        }
        let mut draft =
            options.draft(&self.dataset, start.map_or(Purpose::Solve(None), Purpose::Improve))?;
        if borrows_k || !(has_k || is_asked) {
            draft.k = None;
        }
        if is_asked {
            // Even a rule that only repeats a default makes the question the reader's.
            draft.min_size.get_or_insert(1);
        }
        if stated.is_range() && options.objective.is_none() {
            // A range sets the file's objective aside.
            draft.criteria.objective = None;
        }
        if is_asked || has_k {
            rules::allow_any_margin_without_colors(&self.dataset, &mut draft);
        }
        Ok(draft)
    }
}

impl Certified {
    fn new(
        name: Option<String>,
        stated: Confirmed,
        judged: Result<(Verdict, Vec<String>), Stop>,
    ) -> Certified {
        let (certified, valid, reason) = match judged.as_ref().map(|judged| &judged.0) {
            Ok(Verdict::Confirmed) => (Some(true), Some(true), None),
            Ok(Verdict::InvalidPlan(rule)) => (Some(false), Some(false), Some(format!("its plan breaks a rule: {rule}"))),
            Ok(Verdict::Rejected(why)) => (Some(false), None, Some(why.clone())),
            Ok(_) if stated.rules.is_none() => (None, None, Some("it has no certificate and lists no rules".into())),
            Ok(_) => (None, Some(true), Some("it lacks a certificate, because none was asked for or its proof rests on a search".into())),
            Err(stop) => (None, None, Some(stop.to_string())),
        };
        let unchecked = judged.ok().filter(|_| certified == Some(true)).map(|judged| judged.1);
        let confirmed = unchecked.is_some().then_some(stated);
        Certified {
            format: fcd_core::FORMAT,
            name,
            certified,
            valid,
            reason,
            confirmed,
            unchecked,
            version: None,
            warnings: None,
        }
    }

    pub(crate) fn status(&self) -> &'static str {
        match self.certified {
            Some(true) => "certified",
            Some(false) => "invalid",
            None => "unknown",
        }
    }

    pub(crate) fn summary(&self, vertices: usize) -> String {
        let why = self.reason.as_deref().unwrap_or_default();
        let mut lines = vec![match self.certified {
            Some(true) => "certified: the result's plans, bounds and status are confirmed".into(),
            Some(false) => format!("not certified: {why}"),
            None => format!("unknown: {why}"),
        }];
        if let Some(Confirmed { objective, status, bound, rules, .. }) = &self.confirmed {
            let objective =
                objective.map_or(String::new(), |it| format!(" for the objective {it}"));
            let bound = bound.as_ref().map_or(String::new(), |it| format!(", with the bound {it}"));
            lines.push(format!("The claim: {status}{objective}{bound}."));
            lines.extend(rules.iter().map(|it| format!("The rules: {}.", it.in_words(vertices))));
        }
        let unchecked = self.unchecked.iter().filter(|names| !names.is_empty());
        lines.extend(unchecked.map(|names| format!("Not checked: {}.", names.join(", "))));
        lines.iter().map(|line| format!("{}\n", printable(line))).collect()
    }
}

/// A result that we have made must pass. It goes unchecked if the run's limits leave no room for that.
pub(crate) fn confirm_own(
    instance: &Instance,
    result: &impl Serialize,
    budget: &Budget,
) -> Result<()> {
    let claim = as_read(result).map_err(Error::new)?;
    let mut question = Draft::from(instance);
    let stated: Confirmed = as_read(result).map_err(Error::new)?;
    question.criteria.objective.take_if(|_| stated.is_range());
    let work = move || confirm(&as_read(&question)?, &claim).map_err(|error| error.to_string());
    let verdict = if bytes_to_confirm(instance.graph()) <= QUICK_BYTES {
        Ok(work())
    } else {
        within(&budget.clone().with_grace(GRACE), instance.graph(), work)
    };
    match verdict {
        Ok(Ok(Verdict::InvalidPlan(why) | Verdict::Rejected(why)) | Err(why))
        | Err(Stop::Fault(why)) => {
            fail!("internal fault: the result fails its own check: {why}")
        }
        _ => Ok(()),
    }
}

impl Body {
    pub(crate) fn confirm_own(&self, budget: &Budget) -> Result<()> {
        match self {
            Body::Run(instance, record) => confirm_own(instance, record, budget),
            Body::Frontier(instance, record) => confirm_own(instance, record, budget),
            Body::Range(instance, record) => confirm_own(instance, record, budget),
            _ => Ok(()),
        }
    }

    /// What its proofs rest on, with options still to be spelt. `None` if it proves nothing.
    pub(crate) fn certification(&self) -> Option<String> {
        const HOW: &str =
            "`check` with ⟦certify⟧ confirms that from the input and the saved result";
        let (proves, has_certificate) = match self {
            Body::Range(_, record) if record.has_plans() => {
                let ends = || record.ends();
                let searched = ends().filter(|end| end.certificate.is_none()).count();
                return Some(match searched {
                    0 => format!("Every bound is certified: {HOW}."),
                    _ => format!(
                        "Of the {}, an exhaustive search is the proof of {searched}. The others are certified.",
                        plural(ends().count(), "bound")
                    ),
                });
            }
            Body::Range(_, it) => (it.status == "infeasible", it.certificate.is_some()),
            Body::Run(_, it) => {
                (it.status == "infeasible" || it.bound.is_some(), it.certificate.is_some())
            }
            Body::Frontier(_, it) => {
                (it.status == "infeasible" || it.bound.is_some(), it.certificate.is_some())
            }
            _ => return None,
        };
        let sentence = if has_certificate {
            format!("The proof is certified: {HOW}.")
        } else {
            "The proof rests on an exhaustive search, and has no certificate.".into()
        };
        proves.then_some(sentence)
    }
}
