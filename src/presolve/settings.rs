//! What presolve is allowed to do.

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// The names of the rules to leave out.
    pub(crate) skipped: Vec<&'static str>,
    /// Whether every solution is wanted, as far as the shown variables tell them apart.
    pub(crate) enumerates: bool,
    /// Whether the search may depart from the model's annotation.
    pub(crate) is_free: bool,
    /// Whether a known solution has to be followed through each rule.
    pub(crate) is_followed: bool,
    /// A factor on the steps that each rule may take. At zero, only the first rules run.
    pub(crate) effort: f64,
    /// The steps of all rules together.
    pub(crate) max_steps: u64,
}

impl Settings {
    /// A step takes about ten nanoseconds.
    pub(crate) const STEPS_PER_SECOND: f64 = 1e8;

    /// Every rule, for a free search for one best solution.
    pub(crate) const ALL: Self = Self {
        skipped: Vec::new(),
        enumerates: false,
        is_free: true,
        is_followed: false,
        effort: 1.0,
        max_steps: 5 * Self::STEPS_PER_SECOND as u64,
    };
}
