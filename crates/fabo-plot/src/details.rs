use rsmt_geom::Rect;

/// What [`trees_with`](crate::trees_with) shows besides the trees.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Details<'a> {
    pub(crate) pin_names: Vec<&'a str>,
    pub(crate) obstacles: &'a [Rect],
    pub(crate) by_delay: bool,
}

impl<'a> Details<'a> {
    /// Nothing more.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the pins, in their order. A small net shows all names, and a larger one the driver's
    /// and its latest sink's. Pointing at a pin shows the others.
    pub fn pin_names(self, names: impl IntoIterator<Item = &'a str>) -> Self {
        Self { pin_names: names.into_iter().collect(), ..self }
    }

    /// Draws those of `obstacles` that are in view, takes the budgets around them, and says of a
    /// tree that does not keep out.
    pub fn obstacles(self, obstacles: &'a [Rect]) -> Self {
        Self { obstacles, ..self }
    }

    /// Colours the sinks by their Elmore delay, on one scale for all trees, instead of the wires by
    /// their sharing. It does nothing for a net without [electrical values](rsmt_geom::Net::electrical).
    pub fn by_delay(self, by_delay: bool) -> Self {
        Self { by_delay, ..self }
    }

    pub(crate) fn name(&self, pin: usize) -> Option<&'a str> {
        self.pin_names.get(pin).copied().filter(|name| !name.is_empty())
    }
}
