//! `switch`, as a statement and as an expression.

use c_bc_bytecode::{Cases, Exit, Op, Test, Type};
use c_bc_syntax::{Key, Relation};

use super::Command;
use super::cases::Switch;
use super::construct::{Kind, Round};
use super::operand::{Form, Operand};

impl Command<'_> {
    /// `e …) (x:`, where the exit is not known until the cases are.
    fn begin_cases(&mut self) -> Box<Switch> {
        let (subject, string) = (self.pop_value(), self.frame.code.current());
        let subject = self.check_subject(subject);
        let (first, after) = (self.frame.code.label(), self.frame.code.label());
        self.frame.code.cut(Exit::Halt, first, self.span);
        Switch::new(subject, string, after)
    }

    fn check_subject(&mut self, mut subject: Operand) -> Operand {
        let is_union = self.symbols.types.record(subject.ty).is_some_and(|it| it.is_union());
        if !(subject.ty.is_number()
            || matches!(subject.ty, Type::STRING | Type::GALOIS)
            || is_union)
        {
            let found = self.describe(subject.ty);
            let message = format!(
                "a switch takes a number, a word, a string, a Galois element or a union, not {found}"
            );
            subject.ty = self.complain_at(subject.span, message);
        }
        subject
    }

    pub(super) fn switch(&mut self) {
        let switch = self.begin_cases();
        self.between_statements();
        self.frame.rounds.push(Round {
            next: self.frame.rounds.last().and_then(|round| round.next),
            after: (switch.after, self.footing()),
            switch: Some(self.frame.constructs.len()),
        });
        self.open(Kind::Switch(switch));
    }

    pub(super) fn end_switch(&mut self) {
        let Some(Kind::Switch(switch)) = self.close() else { return self.malformed() };
        self.frame.rounds.pop();
        let Switch { string, cases, default, after, .. } = *switch;
        self.frame.code.fall_into(after, self.span);
        self.frame.code.set_cases(string, Cases { cases, default: default.unwrap_or(after) });
    }

    pub(super) fn select(&mut self) {
        let switch = self.begin_cases();
        self.open(Kind::Select(switch));
    }

    /// `e :z z) (y:`
    pub(super) fn arm(&mut self) {
        let arm = self.pop_arm();
        let (mut switch, next) = match self.close() {
            Some(Kind::Select(switch)) => (switch, self.frame.code.label()),
            Some(Kind::Choose { subject, string, first, second }) => {
                self.take_in(subject);
                let switch =
                    Switch::new(self.check_subject(subject), string, self.frame.code.label());
                (Box::new(Switch { default: Some(first), ..*switch }), second)
            }
            _ => return self.malformed(),
        };
        switch.arms.push(arm);
        self.frame.code.cut(Exit::Jump(switch.after), next, self.span);
        self.open(Kind::Select(switch));
    }

    /// `0 :z z) (z:`, for when no arm fits.
    pub(super) fn end_select(&mut self) {
        let Some(Kind::Select(switch)) = self.close() else { return self.malformed() };
        let Switch { subject, string, cases, default, after, mut arms, .. } = *switch;
        self.take_in(subject);
        let default = default.unwrap_or(self.frame.code.current());
        self.frame.code.set_cases(string, Cases { cases, default });
        self.emit(Op::Zero);
        arms.push(Operand::new(Type::ZERO, Form::Other, self.span));
        self.join_arms(&arms, after);
    }

    /// Begins a string that the innermost switch may go to. Gives the place of that construct.
    fn begin_case(&mut self) -> Option<usize> {
        let is_select =
            matches!(self.frame.constructs.last().map(|it| &it.kind), Some(Kind::Select(_)));
        let place = if is_select && self.available() == 0 {
            Some(self.frame.constructs.len() - 1)
        } else {
            self.between_statements();
            self.frame.rounds.last().and_then(|round| round.switch)
        };
        let Some(place) = place else {
            self.complain("a case is not inside a switch");
            return None;
        };
        if self.frame.parenthesis.is_some_and(|it| it > self.frame.constructs[place].place) {
            self.complain("a switch cannot jump into parentheses");
        }
        let (from, label) = (self.frame.constructs[place].scope, self.frame.code.label());
        self.check_entry("the jump to this case", self.span, from, self.locals.scope);
        self.frame.code.fall_into(label, self.span);
        Some(place)
    }

    fn switch_at(&mut self, place: usize) -> &mut Switch {
        match &mut self.frame.constructs[place].kind {
            Kind::Switch(switch) | Kind::Select(switch) => switch,
            _ => unreachable!("a round lasts no longer than its construct"),
        }
    }

    pub(super) fn default_case(&mut self) {
        let Some(place) = self.begin_case() else { return };
        let label = self.frame.code.current();
        if self.switch_at(place).default.replace(label).is_some() {
            self.complain("this switch already has a default");
        }
    }

    pub(super) fn case(&mut self, key: &Key) {
        let (span, environment) = (self.span, self.environment);
        let Some(place) = self.begin_case() else { return };
        let (label, subject) = (self.frame.code.current(), self.switch_at(place).subject);
        self.tainted |= matches!(subject.ty, Type::ERROR | Type::NEVER);
        self.premises.extend(subject.premise);
        let Some(test) = self.test(key, subject.ty) else { return };
        let switch = self.switch_at(place);
        let overlap = match &test {
            Test::Number(..) if !environment.knows_ibase() => Ok(None),
            Test::Number(relation, digits) => {
                let value = environment.constant(digits.trim_start_matches('-'));
                let value = value.map(|it| if digits.starts_with('-') { -&it } else { it });
                value.map(|value| switch.taken.add_numbers(*relation, value, span))
            }
            Test::Galois(digits) => {
                Ok(switch.taken.add_other(digits.trim_start_matches(['0', ' ']).into(), span))
            }
            Test::String(text) => Ok(switch.taken.add_other(text.to_vec(), span)),
            Test::Member(place) => Ok(switch.taken.add_other(place.to_le_bytes().into(), span)),
        };
        switch.cases.push((test, label));
        match overlap {
            Ok(None) => {}
            Ok(Some(earlier)) => {
                _ = self.complain(format!(
                    "this case overlaps the one at {}",
                    self.excerpt.site(earlier)
                ))
            }
            Err(why) => _ = self.complain(why),
        }
    }

    fn test(&mut self, key: &Key, subject: Type) -> Option<Test> {
        let union = self.symbols.types.record(subject);
        let message = match key {
            Key::Number(Relation::NotEqual, _) => "a case cannot test for `!=`".into(),
            Key::Number(relation, digits) if subject.is_number() => {
                return Some(Test::Number(*relation, digits.clone()));
            }
            // The constant 0 is the zero of every type.
            Key::Number(Relation::Equal, digits) if digits == "0" && subject == Type::STRING => {
                return Some(Test::String([].into()));
            }
            Key::Number(Relation::Equal, digits) if digits == "0" && subject == Type::GALOIS => {
                return Some(Test::Galois(digits.clone()));
            }
            Key::Galois(digits) if subject == Type::GALOIS => {
                return Some(Test::Galois(digits.clone()));
            }
            Key::Quoted(text) if subject == Type::STRING => {
                return Some(Test::String(text[..].into()));
            }
            Key::Member(name) if union.is_some() => {
                match union.and_then(|it| it.place(name, false).or(it.place(name, true))) {
                    Some(place) => return Some(Test::Member(place)),
                    None => format!("`{}` has no member `{name}`", self.describe(subject)),
                }
            }
            Key::Member(name) => format!("a case is a constant, not a name such as `{name}`"),
            _ if union.is_some() => "the cases of a union are the names of its members".into(),
            _ => format!("this case does not fit a switch on {}", self.describe(subject)),
        };
        self.complain(message);
        None
    }
}
