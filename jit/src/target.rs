//! The processor to compile for, and the calls to Cranelift that turn a function into machine code.

use crate::error::Error;
use cranelift_codegen::ir::{AbiParam, DebugTag, Function, Signature, types};
use cranelift_codegen::isa::{OwnedTargetIsa, TargetFrontendConfig};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context};
use std::fmt::Write;
use target_lexicon::{Aarch64Architecture, Architecture, PointerWidth, Triple};

pub(crate) struct Target {
    isa: OwnedTargetIsa,
}

/// The instruction that looks up sixteen bytes at once.
#[derive(Clone, Copy)]
pub(crate) enum Shuffle {
    /// Takes an index modulo 16, and gives zero if its high bit is set.
    Pshufb,
    /// Gives zero for an index above 15.
    Swizzle,
}

impl Target {
    pub fn host(baseline_cpu: bool) -> Result<Target, Error> {
        check_supported(&Triple::host())?;
        let isa = cranelift_native::builder_with_options(!baseline_cpu)
            .map_err(|_| Error::UnknownTarget(Triple::host().to_string()))?;
        let mut flags = settings::builder();
        let verify = if cfg!(debug_assertions) { "true" } else { "false" };
        // The emitter leaves the optimiser nothing that would pay for its time.
        for (name, value) in
            [("opt_level", "none"), ("enable_verifier", verify), ("is_pic", "false")]
        {
            flags.set(name, value).map_err(failure)?;
        }
        Ok(Target { isa: isa.finish(settings::Flags::new(flags)).map_err(failure)? })
    }

    pub fn isa(&self) -> OwnedTargetIsa {
        self.isa.clone()
    }

    pub fn frontend_config(&self) -> TargetFrontendConfig {
        self.isa.frontend_config()
    }

    pub fn shuffle(&self) -> Option<Shuffle> {
        match self.isa.triple().architecture {
            Architecture::X86_64 => self.isa.has_x86_pshufb_lowering().then_some(Shuffle::Pshufb),
            _ => Some(Shuffle::Swizzle),
        }
    }

    /// Returns the signature of a [`Function`](crate::frame::Function).
    pub fn signature(&self) -> Signature {
        let mut signature = Signature::new(self.isa.default_call_conv());
        signature.params.extend([AbiParam::new(types::I64); 4]);
        signature.returns.push(AbiParam::new(types::I32));
        signature
    }

    /// Returns machine code that runs at any address.
    pub fn assemble(&self, function: Function) -> Result<Vec<u8>, Error> {
        let mut context = Context::for_function(function);
        let compiled = self.compile(&mut context)?;
        match compiled.buffer.relocs() {
            [] => Ok(compiled.code_buffer().to_vec()),
            _ => Err(failure("the code calls a library")),
        }
    }

    /// Returns assembly, with each sequence point replaced by the label that its debug tag numbers.
    pub fn listing(&self, function: Function, labels: &[String]) -> Result<String, Error> {
        let mut context = Context::for_function(function);
        context.set_disasm(true);
        let compiled = self.compile(&mut context)?;
        let mut tags = compiled.buffer.debug_tags().flat_map(|list| list.tags);
        let mut listing =
            format!("; {}, {} bytes\n", self.isa.triple(), compiled.code_buffer().len());
        for line in compiled.vcode.as_deref().unwrap_or_default().lines() {
            let written = match line.trim_start() {
                "sequence_point" => match tags.next() {
                    Some(&DebugTag::User(label)) => {
                        writeln!(listing, "; {}", labels[label as usize])
                    }
                    _ => Ok(()),
                },
                other if other.starts_with("; ^--") || other.starts_with("unwind") => Ok(()),
                _ => writeln!(listing, "{line}"),
            };
            written.map_err(failure)?;
        }
        Ok(listing)
    }

    fn compile<'c>(&self, context: &'c mut Context) -> Result<&'c CompiledCode, Error> {
        context.compile(&*self.isa, &mut Default::default()).map_err(|error| failure(error.inner))
    }
}

/// The emitter assumes little-endian words of 64 bits.
fn check_supported(triple: &Triple) -> Result<(), Error> {
    let is_known = matches!(
        triple.architecture,
        Architecture::X86_64 | Architecture::Aarch64(Aarch64Architecture::Aarch64)
    );
    match is_known && triple.pointer_width() == Ok(PointerWidth::U64) {
        true => Ok(()),
        false => Err(Error::UnknownTarget(triple.to_string())),
    }
}

fn failure(cause: impl ToString) -> Error {
    Error::Cranelift(cause.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_processors_are_refused_by_name() {
        let check = |name: &str| check_supported(&name.parse().unwrap());
        assert_eq!(check("x86_64-unknown-linux-gnu"), Ok(()));
        assert_eq!(check("aarch64-apple-darwin"), Ok(()));
        for name in [
            "riscv64gc-unknown-linux-gnu",
            "x86_64-unknown-linux-gnux32",
            "aarch64_be-unknown-linux-gnu",
        ] {
            assert_eq!(check(name), Err(Error::UnknownTarget(name.to_owned())));
        }
    }
}
