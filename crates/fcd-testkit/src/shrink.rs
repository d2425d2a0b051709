//! Makes a failing instance as small as it can while it still fails.

use crate::{Case, Failure, Subject, laws};

pub(crate) fn shrink(subject: Subject<'_>, mut case: Case) -> Failure {
    let fails =
        |case: &Case| laws::fits(subject, &case.instance()) && laws::judge(subject, case).is_err();
    while let Some(smaller) = simplifications(&case).into_iter().find(fails) {
        case = smaller;
    }
    let complaint = laws::judge(subject, &case).err();
    Failure { case, complaint: complaint.unwrap_or_else(|| "it fails only at times".to_owned()) }
}

fn simplifications(case: &Case) -> Vec<Case> {
    let mut found = Vec::new();
    let mut add = |change: &dyn Fn(&mut Case)| {
        let mut changed = case.clone();
        change(&mut changed);
        if changed != *case {
            found.push(changed);
        }
    };
    let rules = &case.rules;
    for v in 0..case.sizes.len() {
        add(&|case| remove_vertex(case, v));
    }
    for (edge, &(u, v)) in case.edges.iter().enumerate() {
        add(&|case| _ = case.edges.remove(edge));
        add(&|case| {
            let moved = |end: usize| if end == v { u } else { end };
            case.edges = case.edges.iter().map(|&(a, b)| (moved(a), moved(b))).collect();
            remove_vertex(case, v);
        });
    }
    add(&|case| case.rules = rules.clone().with_k((rules.k() - 1).max(1)));
    add(&|case| case.rules = rules.clone().with_max_size(None));
    add(&|case| case.rules = rules.clone().with_min_size(rules.min_size().min(1)));
    for v in 0..case.sizes.len() {
        add(&|case| case.sizes[v] = case.sizes[v].div_ceil(2));
        for color in 0..case.counts[v].len() {
            add(&|case| case.counts[v][color] /= 2);
        }
    }
    found
}

fn remove_vertex(case: &mut Case, v: usize) {
    case.counts.remove(v);
    case.sizes.remove(v);
    let renamed = |end: usize| end - usize::from(end > v);
    let kept = case.edges.iter().filter(|&&(a, b)| a != v && b != v);
    case.edges = kept.map(|&(a, b)| (renamed(a), renamed(b))).collect();
}
