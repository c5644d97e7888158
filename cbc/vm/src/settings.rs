//! `ibase`, `obase` and `scale`: variables whose globals the machine acts on. And the field.

use c_bc_bytecode::VariableId;
use c_bc_number::{Base, Decimal, Field, Scale};

use crate::conventions::IbaseScope;
use crate::fault::Fault;
use crate::routine::Routine;
use crate::state::State;
use crate::thread::Snapshot;

const LEAST_BASE: u32 = 2;

impl State {
    fn setting(&mut self, variable: VariableId) -> &mut Decimal {
        let located = self.bindings.locate(variable, None, &mut self.banks);
        located.expect("a global never expires").0
    }

    /// Makes the variable show the value in force.
    pub(crate) fn show_setting(&mut self, variable: VariableId, value: u32) {
        self.setting(variable).set_i64(value.into());
    }

    pub(crate) fn set_scale(&mut self, scale: Scale) {
        self.settings.context.set_scale(scale);
        self.show_setting(VariableId::SCALE, scale.get());
    }

    pub(crate) fn set_ibase(&mut self, ibase: Base) {
        if ibase != self.settings.ibase {
            self.settings.ibase = ibase;
            self.thread.dump.disturbed = self.thread.dump.frames.len();
        }
        self.show_setting(VariableId::IBASE, ibase.get());
    }

    pub(crate) fn set_obase(&mut self, obase: Base) {
        self.settings.obase = obase;
        self.show_setting(VariableId::OBASE, obase.get());
    }

    #[cold]
    pub(crate) fn restore_settings(
        &mut self,
        Snapshot { ibase, obase, scale, least_digit }: Snapshot,
    ) {
        self.set_ibase(ibase);
        self.set_obase(obase);
        self.set_scale(scale);
        self.settings.least_digit = least_digit;
    }

    pub(crate) fn set_field(&mut self, field: Field) {
        // The one in force may have built its tables.
        if field != self.field {
            for routine in self.functions.iter().chain([&self.command]) {
                routine.read_galois_constants(&field, &mut self.banks.values);
            }
            self.field = field;
        }
    }

    /// A new routine, with its Galois constants in place.
    pub(crate) fn prepared(&mut self, routine: Routine) -> Routine {
        routine.read_galois_constants(&self.field, &mut self.banks.values);
        routine
    }

    /// Acts on an assignment to whatever `variable` now means, which may be an ordinary local.
    pub(crate) fn settle_by_name(&mut self, variable: VariableId) -> Result<(), Fault> {
        if self.bindings.innermost(variable).is_some() {
            return Ok(());
        }
        self.settle(variable)
    }

    /// Puts into force what has been stored in the global `variable`, less its fraction and
    /// brought within range.
    pub(crate) fn settle(&mut self, variable: VariableId) -> Result<(), Fault> {
        let (setting, min, max) = match variable {
            VariableId::IBASE => ("ibase", LEAST_BASE, self.conventions.max_ibase),
            VariableId::OBASE => ("obase", LEAST_BASE, self.conventions.max_obase),
            _ => ("scale", 0, Scale::MAX.get()),
        };
        let stored = self.setting(variable);
        let beyond = if stored.is_negative() { i64::MIN } else { i64::MAX };
        let asked = stored.to_i64().unwrap_or(beyond);
        let now = match variable {
            // At the greatest scale every later quotient would take minutes.
            VariableId::SCALE if asked > max.into() => self.context().scale().get(),
            _ => asked.clamp(min.into(), max.into()) as u32,
        };
        let base = Base::new(now).unwrap_or_default();
        match variable {
            VariableId::IBASE => {
                self.set_ibase(base);
                self.refresh_constants()?;
            }
            VariableId::OBASE => self.set_obase(base),
            _ => self.set_scale(Scale::new(now.into())?),
        }
        if asked != i64::from(now) {
            let fault = Fault::OutOfRange { setting, min, max, now };
            if !self.conventions.clamping_warns {
                return Err(fault);
            }
            self.warning = Some(fault);
        }
        Ok(())
    }

    /// Brings the constants of the running routine into line with the base that governs them.
    #[inline]
    pub(crate) fn refresh_constants(&mut self) -> Result<(), Fault> {
        let (routine, base) = match (self.thread.dump.frames.last(), self.conventions.ibase_scope) {
            (None, _) => (&mut self.command, self.settings.ibase),
            (Some(frame), IbaseScope::UntilReturn) => {
                (&mut self.functions[frame.function.index()], self.settings.ibase)
            }
            (Some(frame), IbaseScope::LaterCalls) => {
                (&mut self.functions[frame.function.index()], frame.ibase)
            }
        };
        if routine.base == Some(base) {
            return Ok(());
        }
        let (rules, context) = (self.conventions.literals, &self.settings.context);
        Ok(routine.read_constants(
            base,
            rules,
            context,
            &mut self.banks.numbers,
            &mut self.tables,
        )?)
    }
}
