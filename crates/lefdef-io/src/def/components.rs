//! The `COMPONENTS` section.

use std::collections::BTreeSet;

use super::syntax::{PLACED, next_option};
use crate::Library;
use crate::error::{ErrorKind, Fault, Result, quote};
use crate::geometry::Placement;
use crate::lexer::Lexer;
use crate::names::Names;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Component {
    pub macro_number: usize,
    pub placement: Option<Placement>,
}

#[derive(Default)]
pub(super) struct Components {
    /// Fillers and the like are on no signal net, so a fault counts only when it is needed.
    pub all: Names<Result<Component, Fault>>,
    /// How many are `PLACED`, as opposed to fixed, and how many of those at (0, 0).
    pub placed: usize,
    placed_at_zero: usize,
    any_has_position: bool,
}

impl Components {
    pub fn read(
        &mut self,
        lexer: &mut Lexer,
        library: &Library,
        warnings: &mut BTreeSet<String>,
    ) -> Result<()> {
        let count = self.all.len();
        let number = self.all.define(lexer.name()?, || Ok(Component::default()));
        let line = lexer.line();
        let macro_number = library.macros.find(lexer.name()?, library.any_case).ok_or_else(|| {
            let (missing, name) = (quote(lexer.word()), quote(self.all.name(number)));
            warnings.insert(format!("macro {missing} is in none of the LEF files"));
            let cause = format!("macro {missing} of component {name} is in none of the LEF files");
            Fault::new(&lexer.error(ErrorKind::Missing(cause)))
        });
        let mut placement = Ok(None);
        while next_option(lexer)? {
            let status = lexer.which(PLACED);
            if !status.is_empty() {
                let found = lexer.attempt(Placement::read)?;
                let at_zero = found.as_ref().is_ok_and(|found| found.at == (0, 0).into());
                self.placed += usize::from(status == "PLACED");
                self.placed_at_zero += usize::from(status == "PLACED" && at_zero);
                self.any_has_position = true;
                placement = found.map(Some);
            }
        }
        let new = macro_number
            .and_then(|macro_number| Ok(Component { macro_number, placement: placement? }));
        if number == count {
            self.all[number] = new;
        } else if self.all[number].is_ok() && self.all[number] != new {
            let cause = format!("component {} is defined twice", quote(self.all.name(number)));
            self.all[number] =
                Err(Fault::new(&lexer.error_at(Some(line), ErrorKind::Invalid(cause))));
        }
        Ok(())
    }

    /// Why no net can be routed, if the components alone show it.
    pub fn not_placed(&self) -> Option<String> {
        // A few cells may share a place, but some writers mark every unplaced cell in this way.
        const PILE: usize = 16;
        if self.all.len() > 0 && !self.any_has_position {
            Some(format!("none of its {} components has a position", self.all.len()))
        } else {
            (self.placed >= PILE && self.placed_at_zero == self.placed)
                .then(|| format!("all its {} movable components lie at (0, 0)", self.placed))
        }
    }
}
