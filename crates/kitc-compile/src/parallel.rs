//! Shares work among the cores. The result is the same however many there are.

use std::sync::Mutex;

use crate::context::Context;

/// A thread takes this many definitions at a time.
pub(crate) const DEFINITIONS_PER_JOB: usize = 128;

/// Does `work` for each job. The calling thread takes part, since waking another thread in its
/// place can take longer than a job.
fn share<J: Send>(jobs: &mut [J], work: impl Fn(&mut J) + Sync) {
    // An ordinary project is one job, and starts no thread for it.
    if jobs.len() < 2 {
        return jobs.iter_mut().for_each(work);
    }
    let others = jobs.len().min(rayon::current_num_threads() - 1);
    let queue = Mutex::new(jobs.iter_mut());
    let next = || queue.lock().ok()?.next();
    let work_off = || std::iter::from_fn(next).for_each(&work);
    rayon::in_place_scope(|scope| {
        (0..others).for_each(|_| scope.spawn(|_| work_off()));
        work_off();
    });
}

/// Gives each job's result. What the jobs report reaches `context` in their order.
pub(crate) fn map<J: Send, R: Send>(
    jobs: impl Iterator<Item = J>,
    context: &Context,
    work: impl Fn(&mut J, &Context) -> R + Sync,
) -> Vec<R> {
    let mut jobs: Vec<_> = jobs.map(|job| (job, context.fork(), None)).collect();
    let run = |(job, own, result): &mut (J, Context, Option<R>)| *result = Some(work(job, own));
    share(&mut jobs, run);
    let results = jobs.into_iter().filter_map(|(_, own, result)| {
        context.merge(own);
        result
    });
    results.collect()
}
