//! Lets long computations be stopped, without knowing who stops them or why.

use std::convert::Infallible;

/// Is told of work as it is done. An engine's meter is one.
pub(crate) trait Budget {
    /// Why the work must stop.
    type Stop;

    /// A step is about one access to a hash table, and allocates a few dozen bytes at most.
    fn spend(&mut self, steps: usize) -> Result<(), Self::Stop>;
}

/// Never stops the work, so `let Ok(result) = work(&mut Unlimited);` compiles.
pub(crate) struct Unlimited;

impl Budget for Unlimited {
    type Stop = Infallible;

    #[inline]
    fn spend(&mut self, _: usize) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Stops the work once it has taken more than so many steps.
pub(crate) struct Allowance(pub usize);

impl Budget for Allowance {
    type Stop = ();

    fn spend(&mut self, steps: usize) -> Result<(), ()> {
        self.0 = self.0.checked_sub(steps).ok_or(())?;
        Ok(())
    }
}
