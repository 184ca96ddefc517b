//! Calls that nest too deep or never end, and macros that nothing starts.

use std::collections::{BTreeMap, BTreeSet};

use kitc_device::{Device, Kind, MacroKind, Op};
use kitc_engine::is_too_deep;

use super::{Linter, Site};
use crate::flow::{callee, is_startup};
use crate::macro_item::MacroItem;
use crate::objects::{DefinitionId, Objects};
use crate::{Code, Diagnostic, Place};

/// How many macros of a chain a message names.
const NAMED: usize = 10;

#[derive(Clone, Copy)]
struct Edge {
    to: DefinitionId,
    place: Place,
}

/// The calls that are certain to happen when their macro runs.
#[derive(Default)]
pub(super) struct CallGraph {
    edges: BTreeMap<DefinitionId, Vec<Edge>>,
    /// Macros that switch others off, which can end a loop.
    disabling: BTreeSet<DefinitionId>,
}

impl CallGraph {
    pub fn add(&mut self, from: DefinitionId, site: &Site, objects: &Objects) {
        if site.command.call.op() == Op::DisableMacros {
            self.disabling.insert(from);
        }
        let to = callee(&site.command.call).and_then(|id| site.settings.resolve(id, objects));
        if let Some(to) = to
            && objects[from].is_stored()
            && !self.disabling.contains(&from)
        {
            self.edges.entry(from).or_default().push(Edge {
                to,
                place: site.command.place,
            });
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.edges.extend(other.edges);
        self.disabling.extend(other.disabling);
    }

    /// A faulty command may have been meant to switch macros off.
    pub fn note_faults(&mut self, key: DefinitionId, objects: &Objects) {
        let may_disable = |item: &MacroItem| match item {
            MacroItem::Faulty(command) => command.is_none_or(|own| own.op == Op::DisableMacros),
            _ => false,
        };
        self.disabling
            .extend(objects[key].items().iter().any(may_disable).then_some(key));
    }

    fn from(&self, key: DefinitionId) -> &[Edge] {
        self.edges.get(&key).map_or(&[], Vec::as_slice)
    }

    /// How many calls nest below each macro. Those that lead into a cycle get no entry.
    fn depths(&self, macros: &[DefinitionId]) -> BTreeMap<DefinitionId, usize> {
        let mut callers: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (&from, edges) in &self.edges {
            edges
                .iter()
                .for_each(|edge| callers.entry(edge.to).or_default().push(from));
        }
        let mut unsettled: BTreeMap<_, _> = macros
            .iter()
            .map(|&key| (key, self.from(key).len()))
            .collect();
        let mut ready: Vec<_> = macros
            .iter()
            .copied()
            .filter(|&key| self.from(key).is_empty())
            .collect();
        let mut depths = BTreeMap::new();
        while let Some(key) = ready.pop() {
            let depth = self
                .from(key)
                .iter()
                .filter_map(|edge| depths.get(&edge.to))
                .max()
                .map_or(0, |below| below + 1);
            depths.insert(key, depth);
            for caller in callers.remove(&key).unwrap_or_default() {
                let left = unsettled
                    .entry(caller)
                    .and_modify(|left| *left -= 1)
                    .or_default();
                ready.extend((*left == 0).then_some(caller));
            }
        }
        depths
    }
}

impl Linter<'_> {
    pub(super) fn calls(&self, graph: &CallGraph) {
        let called: BTreeSet<_> = graph.edges.values().flatten().map(|edge| edge.to).collect();
        let is_in_graph =
            |key: &DefinitionId| graph.edges.contains_key(key) || called.contains(key);
        let macros = self.objects.macros().map(|(key, _)| key);
        let macros: Vec<_> = macros.filter(is_in_graph).collect();
        let depths = graph.depths(&macros);
        let too_deep =
            |key: &&DefinitionId| depths.get(key).is_some_and(|below| is_too_deep(1 + below));
        for &root in macros
            .iter()
            .filter(too_deep)
            .filter(|key| !called.contains(key))
        {
            let deepest = |key| {
                graph
                    .from(key)
                    .iter()
                    .copied()
                    .max_by_key(|edge| depths.get(&edge.to))
            };
            let chain: Vec<_> = std::iter::successors(deepest(root), |edge| deepest(edge.to))
                .take(Device::CALL_DEPTH)
                .collect();
            let message = format!(
                "this call is on level {}, and the display nests {}",
                1 + chain.len(),
                Device::CALL_DEPTH
            );
            let place = chain.last().map(|edge| edge.place);
            let diagnostic = Diagnostic::new(Code::CallDepth, place, message)
                .hint(self.describe(root, &chain))
                .hint("put the commands of one of these macros into its caller");
            self.context.report(diagnostic);
        }

        let (startup, others): (Vec<_>, Vec<_>) = macros
            .iter()
            .partition(|&&key| is_startup(self.objects[key].id, self.device));
        let mut walked = BTreeSet::new();
        for start in startup.into_iter().chain(others) {
            let endless = |key| {
                graph
                    .from(key)
                    .iter()
                    .copied()
                    .find(|edge| !depths.contains_key(&edge.to))
            };
            let mut chain: Vec<Edge> = Vec::new();
            let mut at = start;
            while let Some(edge) = endless(at).filter(|_| walked.insert(at)) {
                chain.push(edge);
                at = edge.to;
            }
            // A walk that merely joins an earlier one has found no new cycle.
            if let Some((last, before)) = chain.split_last()
                && (at == start || before.iter().any(|edge| edge.to == at))
            {
                self.endless(start, &chain, last.place);
            }
        }
    }

    /// A project without macros only stores fonts and pictures for a host, so it gets no note.
    pub(super) fn power_on_macro(&self) {
        let (objects, id) = (self.objects, self.device.power_on_macro());
        let has_content = |key: DefinitionId| !objects[key].items().is_empty();
        if self.context.diagnostics.earlier_error().is_some()
            || objects.get(id).is_some_and(has_content)
            || !objects.macros().any(|(key, _)| has_content(key))
        {
            return;
        }
        let directive = match id.kind {
            Kind::Macro(MacroKind::PowerOn) => "PowerOnMacro:",
            _ => "Macro: 0",
        };
        let hint =
            format!("unless a host draws the first screen, add `{directive}` and commands that do");
        self.context.warn(
            Code::NoPowerOnMacro,
            None,
            "no macro runs at power-on",
            hint,
        );
    }

    fn endless(&self, start: DefinitionId, chain: &[Edge], place: Place) {
        let (code, message) = if is_startup(self.objects[start].id, self.device) {
            let message =
                "this call closes an endless loop at start-up, which locks the display out";
            (Code::StartupLoop, message)
        } else {
            (
                Code::CallDepth,
                "this call closes a loop, so the calls nest without end",
            )
        };
        let diagnostic = Diagnostic::new(code, place, message);
        let remedy = "to repeat macros, use #MA: it runs them in turn and stops when the host sends something";
        self.context
            .report(diagnostic.hint(self.describe(start, chain)).hint(remedy));
    }

    fn describe(&self, start: DefinitionId, chain: &[Edge]) -> String {
        let keys = std::iter::once(start).chain(chain.iter().map(|edge| edge.to));
        let names: Vec<_> = keys
            .take(NAMED)
            .map(|key| self.objects[key].id.to_string())
            .collect();
        format!(
            "the calls are {}{}",
            names.join(" > "),
            if chain.len() >= NAMED { " > ..." } else { "" }
        )
    }
}
