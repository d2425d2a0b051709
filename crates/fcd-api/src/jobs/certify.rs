//! The option `certify`: confirming a result, and saying what its proof rests on.

use fcd_certify::{Claim, Verdict, confirm};
use fcd_core::words::{plural, printable};
use fcd_core::{Instance, Rules, StatedRules};
use fcd_io::{Assignment, Dataset, Encoding};
use fcd_solve::as_read;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Plan;
use crate::answer::Body;
use crate::error::{Error, Result, fail};
use crate::request::values::Positive;
use crate::rules::{self, Purpose};
use crate::session::Input;

/// What `check` says of a result's claims.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Certified {
    format: u32,
    name: Option<String>,
    /// `None` without a certificate.
    certified: Option<bool>,
    /// Whether no plan of the result breaks a rule. `None` if it lists none.
    valid: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    rules: Option<StatedRules>,
    pub(crate) version: Option<String>,
    pub(crate) warnings: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct Stated {
    rules: Option<StatedRules>,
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

impl Input {
    pub(crate) fn confirm(&self, plans: &[Plan], start: Option<&Assignment>) -> Result<Body> {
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
        let Stated { rules } = decode(&bytes, encoding).map_err(|error| error.in_file(path))?;
        let instance = self.instance_for(rules.as_ref(), start)?;
        let verdict =
            confirm(&instance, &claim).map_err(|error| fcd_io::Error::new(error).in_file(path))?;
        let (certified, reason) = match &verdict {
            Verdict::Confirmed => (Some(true), None),
            Verdict::InvalidPlan(rule) => (Some(false), Some(format!("its plan breaks a rule: {rule}"))),
            Verdict::Rejected(why) => (Some(false), Some(why.clone())),
            _ if rules.is_none() => (None, Some("it has no certificate and lists no rules".into())),
            _ => (None, Some("it lacks a certificate, because none was asked for or its proof rests on a search".into())),
        };
        Ok(Body::Certified(Box::new(Certified {
            format: 1,
            name: self.dataset.draft().name.clone(),
            certified,
            valid: rules.is_some().then_some(!matches!(verdict, Verdict::InvalidPlan(_))),
            reason,
            rules,
            version: None,
            warnings: None,
        })))
    }

    /// The input with the columns that the options name, as an instance file would hold it.
    fn instance_for(
        &self,
        stated: Option<&StatedRules>,
        start: Option<&Assignment>,
    ) -> Result<fcd_certify::Instance> {
        let mut options = self.options.rules.clone();
        if self.dataset.draft().k.is_none() {
            options.k = options.k.or(stated.map(|rules| Positive(rules.k().max(1))));
        }
        let draft =
            options.draft(&self.dataset, start.map_or(Purpose::Solve(None), Purpose::Improve))?;
        if let Some((own, stated)) = rules::finish(&draft).ok().zip(stated)
            && StatedRules::from(&own) != *stated
            && *own.rules() != Rules::new(stated.k())
        {
            self.dataset.note(format!("the result is judged under the rules that it lists, which are not those given here: {}", own.rules_in_words()));
        }
        as_read(&draft).map_err(Error::new)
    }
}

impl Certified {
    pub(crate) fn status(&self) -> &'static str {
        match self.certified {
            Some(true) => "certified",
            Some(false) => "invalid",
            None => "unknown",
        }
    }

    pub(crate) fn summary(&self, vertices: usize) -> String {
        let verdict = match (self.certified, self.reason.as_deref().unwrap_or_default()) {
            (Some(true), _) => {
                "certified: the result's plans, bounds and status are confirmed".into()
            }
            (Some(false), why) => format!("not certified: {why}"),
            (None, why) => format!("unknown: {why}"),
        };
        let rules = self
            .rules
            .iter()
            .map(|rules| format!("The rules: {}.\n", printable(&rules.in_words(vertices))));
        format!("{}\n{}", printable(&verdict), rules.collect::<String>())
    }
}

/// A result that we have made must pass. If it does not, the dataset gets a notice.
pub(crate) fn confirm_own(dataset: &Dataset, instance: &Instance, result: &impl Serialize) {
    let verdict =
        || confirm(&as_read(instance)?, &as_read(result)?).map_err(|error| error.to_string());
    let why = match verdict() {
        Ok(Verdict::InvalidPlan(why) | Verdict::Rejected(why)) | Err(why) => why,
        Ok(_) => return,
    };
    dataset.note(format!(
        "internal fault: do not trust this result, which fails its own check: {why}"
    ));
}

impl Body {
    pub(crate) fn confirm_own(&self, dataset: &Dataset) {
        match self {
            Body::Run(instance, record) => confirm_own(dataset, instance, record),
            Body::Frontier(instance, record) => confirm_own(dataset, instance, record),
            Body::Range(instance, record) => confirm_own(dataset, instance, record),
            _ => {}
        }
    }

    /// What its proofs rest on, with options still to be spelt. `None` if it proves nothing.
    pub(crate) fn certification(&self) -> Option<String> {
        const HOW: &str =
            "`check` with ⟦certify⟧ confirms that from the input and the saved result";
        let (proves, has_certificate) = match self {
            Body::Range(_, record) if record.ranges.is_some() => {
                let ends = || record.colors().flat_map(|(_, each)| [&each.fewest, &each.most]);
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
