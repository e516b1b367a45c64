//! Plays the machine's sound, on whatever the system has for that.
//!
//! The window puts each frame's samples in a queue, from which the device takes them on a thread
//! and by a clock of its own. How full the queue is tells the window to hurry or to wait a little,
//! so that picture and sound stay in step.

#[cfg_attr(any(target_os = "macos", windows), path = "native.rs")]
#[cfg_attr(not(any(target_os = "macos", windows)), path = "pulse.rs")]
mod device;
mod queue;

use std::sync::Arc;

use self::device::Device;
use self::queue::Queue;

pub(super) struct Loudspeaker {
    queue: Arc<Queue>,
    _device: Option<Device>,
}

impl Loudspeaker {
    /// It is silent, and says why in [`Loudspeaker::take_fault`], if there is nothing to play on.
    pub(super) fn open() -> Self {
        let queue = Arc::new(Queue::default());
        let device = Device::open(Arc::clone(&queue));
        Self {
            _device: device.map_err(|error| queue.fail(&error)).ok(),
            queue,
        }
    }

    /// Why there is no sound, or no more. It is given once.
    pub(super) fn take_fault(&self) -> Option<String> {
        self.queue.take_fault()
    }

    /// Falls silent, for a pause or fast-forward.
    pub(super) fn rest(&self) {
        self.queue.clear();
    }

    /// Queues a frame's sound. Returns by what factor to stretch that frame.
    pub(super) fn play(&self, samples: &[[i16; 2]], is_muted: bool) -> f64 {
        let heard = |sample: &[i16; 2]| if is_muted { [0; 2] } else { *sample };
        self.queue.push(samples.iter().map(heard))
    }
}
