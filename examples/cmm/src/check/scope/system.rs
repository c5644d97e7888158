//! The predefined names, which all begin with `Sys.`.

use super::Meaning;
use crate::operation::Exception;
use crate::program::Register;
use crate::syntax::tree::{Float, Number};
use crate::types::{Kind, Type};

#[derive(Clone, Copy)]
pub struct SystemConstant {
    pub value: Number,
    /// Its type where the context asks for none.
    pub prefers: Option<Type>,
}

pub fn meaning(name: &str) -> Option<Meaning> {
    let name = name.strip_prefix("Sys.")?;
    if name == "Indicators" {
        return Some(Meaning::Register(Register::Indicators));
    }
    let constant = match name.split_once('.') {
        None => count(exception(name)? as i32),
        Some((ty, property)) => match Type::named(ty)? {
            ty if ty.kind() == Kind::Bits => of_bits(ty, property)?,
            ty => of_float(ty, property)?,
        },
    };
    Some(Meaning::Constant(constant))
}

fn count(value: i32) -> SystemConstant {
    SystemConstant { value: Number::Integer(value.into()), prefers: None }
}

fn exception(name: &str) -> Option<Exception> {
    Some(match name {
        "IntegerOverflow" => Exception::IntegerOverflow,
        "FloatingOverflow" => Exception::FloatingOverflow,
        "Underflow" => Exception::Underflow,
        "Undefined" => Exception::Undefined,
        "Inexact" => Exception::Inexact,
        "DivideByZero" => Exception::DivideByZero,
        "Invalid" => Exception::Invalid,
        _ => return None,
    })
}

fn of_bits(ty: Type, property: &str) -> Option<SystemConstant> {
    let value = match property {
        "MaxSigned" => !ty.min_signed(),
        "MinSigned" => ty.min_signed(),
        "MaxUnSigned" => ty.unsigned(-1),
        "MinUnSigned" => 0,
        _ => return None,
    };
    Some(SystemConstant { value: Number::Integer(value), prefers: Some(ty) })
}

fn of_float(ty: Type, property: &str) -> Option<SystemConstant> {
    let (precision, max_exponent) = ty.precision_and_max_exponent();
    let either = |single: f32, double: f64| {
        let double = if ty == Type::Float32 { single.into() } else { double };
        let value = Number::Float(Float { single: double as f32, double, prefers: Some(ty) });
        SystemConstant { value, prefers: Some(ty) }
    };
    Some(match property {
        "Radix" => count(2),
        "Precision" => count(precision as i32),
        "ExpMin" => count(3 - max_exponent),
        "ExpMax" => count(max_exponent),
        "Denorm" | "IEC559" => count(1),
        "Max" => either(f32::MAX, f64::MAX),
        "Min" => either(f32::from_bits(1), f64::from_bits(1)),
        "MinN" => either(f32::MIN_POSITIVE, f64::MIN_POSITIVE),
        "Epsilon" => either(f32::EPSILON, f64::EPSILON),
        _ => return None,
    })
}
