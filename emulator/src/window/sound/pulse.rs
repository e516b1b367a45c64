//! Sound through a PulseAudio server, or PipeWire's stand-in for one. It needs no system library.

use std::error::Error;
use std::io::BufReader;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use std::{env, fs, thread};

use pulseaudio::protocol::{self, Command, CommandReply};

use super::queue::Queue;
use crate::Machine;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const BYTES_PER_SAMPLE: u32 = 4;
const BYTES_PER_MILLISECOND: u32 = Machine::SAMPLE_RATE / 1000 * BYTES_PER_SAMPLE;
/// How much the server is to keep in hand, and to ask for at a time.
const SERVER_BUFFER: u32 = 60 * BYTES_PER_MILLISECOND;
const SERVER_REQUEST: u32 = 10 * BYTES_PER_MILLISECOND;
/// No sound server needs more at once.
const MAX_REQUEST: u32 = 4000 * BYTES_PER_MILLISECOND;
const COOKIE_LENGTH: usize = 256;
const PATIENCE: Duration = Duration::from_secs(5);

/// It plays for as long as anyone else holds the queue.
pub(super) struct Device;

impl Device {
    pub(super) fn open(queue: Arc<Queue>) -> Result<Self> {
        let plain_path = env::var_os("PULSE_SERVER").map(PathBuf::from);
        let path = plain_path.filter(|path| path.is_absolute());
        let path = path.or_else(pulseaudio::socket_path_from_env);
        let path = path.ok_or("no PulseAudio or PipeWire server is running")?;
        // A server that does not answer must not hold up the window.
        thread::spawn(move || {
            let socket = UnixStream::connect(&path).map_err(Into::into);
            if let Err(error) = socket.and_then(|socket| play(socket, &queue)) {
                queue.fail(&format!(
                    "the sound server at {} failed: {error}",
                    path.display()
                ));
            }
        });
        Ok(Self)
    }
}

/// What shows the server that its own user is calling. It is where PulseAudio's programs look for it.
fn cookie() -> Vec<u8> {
    let named = env::var_os("PULSE_COOKIE").map(PathBuf::from);
    let in_config = env::var_os("XDG_CONFIG_HOME").map(|it| Path::new(&it).join("pulse/cookie"));
    let paths = [named, in_config, pulseaudio::cookie_path_from_env()];
    let found = paths.iter().flatten().find_map(|path| fs::read(path).ok());
    // A server that needs none, such as PipeWire, still wants one of the right length.
    found.unwrap_or(vec![0; COOKIE_LENGTH])
}

struct Server {
    socket: BufReader<UnixStream>,
    version: u16,
    commands_sent: u32,
}

impl Server {
    fn ask<T: CommandReply>(&mut self, command: &Command) -> Result<T> {
        let socket = self.socket.get_mut();
        protocol::write_command_message(socket, self.commands_sent, command, self.version)?;
        self.commands_sent += 1;
        Ok(protocol::read_reply_message(&mut self.socket, self.version)?.1)
    }

    fn introduce(&mut self) -> Result<()> {
        let reply: protocol::AuthReply = self.ask(&Command::Auth(protocol::AuthParams {
            version: self.version,
            supports_shm: false,
            supports_memfd: false,
            cookie: cookie(),
        }))?;
        self.version = self.version.min(reply.version);
        let mut names = protocol::Props::new();
        names.set(protocol::Prop::ApplicationName, c"BrainFox");
        self.ask::<protocol::SetClientNameReply>(&Command::SetClientName(names))?;
        Ok(())
    }

    fn create_stream(&mut self) -> Result<protocol::CreatePlaybackStreamReply> {
        let mut stream = protocol::PlaybackStreamParams {
            sample_spec: protocol::SampleSpec {
                format: protocol::SampleFormat::S16Le,
                channels: 2,
                sample_rate: Machine::SAMPLE_RATE,
            },
            channel_map: protocol::ChannelMap::stereo(),
            ..Default::default()
        };
        stream.props.set(protocol::Prop::MediaName, c"Game Boy");
        stream.buffer_attr.target_length = SERVER_BUFFER;
        stream.buffer_attr.minimum_request_length = SERVER_REQUEST;
        stream.flags.adjust_latency = true;
        self.ask(&Command::CreatePlaybackStream(stream))
    }
}

fn play(socket: UnixStream, queue: &Arc<Queue>) -> Result<()> {
    socket.set_read_timeout(Some(PATIENCE))?;
    let mut server = Server {
        socket: BufReader::new(socket),
        version: protocol::MAX_VERSION,
        commands_sent: 0,
    };
    server.introduce()?;
    let stream = server.create_stream()?;
    // A server may suspend its device for as long as it likes.
    server.socket.get_ref().set_read_timeout(None)?;

    let mut wanted = stream.requested_bytes;
    while Arc::strong_count(queue) > 1 {
        let count = wanted.min(MAX_REQUEST) / BYTES_PER_SAMPLE;
        let mut bytes = Vec::new();
        queue.pull(count as usize, Machine::SAMPLE_RATE, |sample| {
            let levels = sample.map(|level| (level * 32768.0) as i16);
            bytes.extend(levels.map(i16::to_le_bytes).as_flattened());
        });
        if !bytes.is_empty() {
            protocol::write_memblock(server.socket.get_mut(), stream.channel, &bytes, 0)?;
        }
        wanted = match protocol::read_command_message(&mut server.socket, server.version) {
            Ok((_, Command::Request(request))) => request.length,
            Ok((_, Command::PlaybackStreamKilled(_))) => return Err("it ended the stream".into()),
            Ok(_) => 0,
            Err(error) => return Err(error.into()),
        };
    }
    Ok(())
}
