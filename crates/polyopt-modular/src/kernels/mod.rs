//! Vector kernels. Each is written once over [`lanes::Lanes`] and compiled for every backend.

mod aligned;
#[cfg(target_arch = "x86_64")]
mod avx2;
mod dense;
mod lanes;
mod panels;
mod short;
mod sparse;
mod transform;

pub use aligned::Aligned;
pub use panels::PanelMatrix;
pub use sparse::SparseTriangle;
pub(crate) use transform::{Factors, Transform};

/// The instruction set that a field's vector operations use.
#[derive(Clone, Copy, Debug)]
pub struct Backend {
    #[cfg(target_arch = "x86_64")]
    avx2: Option<pulp::x86::V3>,
}

impl Backend {
    /// The fastest backend that this processor runs.
    pub fn detect() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: pulp::x86::V3::try_new(),
        }
    }

    /// The backend that runs anywhere.
    pub fn portable() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: None,
        }
    }

    /// A short name, such as `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        #[cfg(target_arch = "x86_64")]
        if self.avx2.is_some() {
            return "avx2";
        }
        "portable"
    }
}

impl PartialEq for Backend {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Backend {}

/// Evaluates `$body` with `$lanes` bound to the field's backend. Whatever the body calls must be
/// `#[inline(always)]`, or it is compiled without the backend's instructions.
macro_rules! dispatch {
    ($field:expr, |$lanes:ident| $body:expr) => {
        'dispatch: {
            #[cfg(target_arch = "x86_64")]
            if let Some($lanes) = $field.backend.avx2 {
                break 'dispatch $crate::kernels::avx2::run(
                    $lanes,
                    #[inline(always)]
                    || $body,
                );
            }
            let $lanes = $crate::kernels::lanes::Portable;
            $body
        }
    };
}
use dispatch;
