//! Sound through Core Audio on macOS and WASAPI on Windows, which every such system has.

use std::error::Error;
use std::sync::Arc;

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};

use super::queue::Queue;

/// It plays until it is dropped.
pub(super) struct Device {
    _stream: cpal::Stream,
}

impl Device {
    /// Both systems mix in floating point, at a rate and with channels of the device's choosing.
    pub(super) fn open(queue: Arc<Queue>) -> Result<Self, Box<dyn Error>> {
        let device = cpal::default_host().default_output_device();
        let device = device.ok_or("there is no sound device")?;
        let config = device.default_output_config()?.config();
        let (channels, rate) = (usize::from(config.channels).max(1), config.sample_rate);
        let source = Arc::clone(&queue);
        let fill = move |buffer: &mut [f32], _: &cpal::OutputCallbackInfo| {
            buffer.fill(0.0);
            let mut slots = buffer.chunks_exact_mut(channels);
            source.pull(slots.len(), rate, |[left, right]| match slots.next() {
                Some([mono]) => *mono = (left + right) / 2.0,
                Some([first, second, ..]) => (*first, *second) = (left, right),
                _ => {}
            });
        };
        // The stream recovers from anything else.
        let complain = move |error: cpal::Error| {
            use cpal::ErrorKind::{DeviceNotAvailable, StreamInvalidated};
            if matches!(error.kind(), DeviceNotAvailable | StreamInvalidated) {
                queue.fail(&error);
            }
        };
        let stream = device.build_output_stream(config, fill, complain, None)?;
        stream.play()?;
        Ok(Self { _stream: stream })
    }
}
