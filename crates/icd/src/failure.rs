//! What a failed command tells the application, and the user.

use ash::vk;

pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

/// An error code, with words for the user where the code alone would leave them guessing.
#[derive(Debug)]
pub struct Failure {
    pub code: vk::Result,
    pub explanation: Option<String>,
}

impl Failure {
    pub const OUT_OF_HOST_MEMORY: Self = Self::plain(vk::Result::ERROR_OUT_OF_HOST_MEMORY);

    pub const fn plain(code: vk::Result) -> Self {
        Self { code, explanation: None }
    }

    /// Tells the user, if there is something to tell, and returns the application's code.
    pub fn report(self, command: &str) -> vk::Result {
        if let Some(explanation) = self.explanation {
            lacuna_device::tell_user(format_args!("{command}: {explanation}"));
        }
        self.code
    }
}

impl From<lacuna_device::Error> for Failure {
    fn from(error: lacuna_device::Error) -> Self {
        Self { code: error.code(), explanation: (!error.is_routine()).then(|| error.to_string()) }
    }
}

impl From<lacuna_wsi::Error> for Failure {
    fn from(error: lacuna_wsi::Error) -> Self {
        use lacuna_wsi::Error;
        match error {
            Error::Device(error) => error.into(),
            Error::OutOfDate => Self::plain(vk::Result::ERROR_OUT_OF_DATE_KHR),
            Error::SurfaceLost(_) | Error::Library(_) => Self {
                code: vk::Result::ERROR_SURFACE_LOST_KHR,
                explanation: Some(error.to_string()),
            },
        }
    }
}
