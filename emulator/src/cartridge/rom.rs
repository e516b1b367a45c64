//! Cartridges and their headers.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::hardware::logo::IN_HEADER as LOGO;
use crate::hardware::{Board, Mapper};
use crate::{Error, Model, Symbols, files};

const TITLE: Range<usize> = 0x134..0x143;
const CGB_FLAG: usize = 0x143;
const TYPE: usize = 0x147;
const ROM_SIZE: usize = 0x148;
const RAM_SIZE: usize = 0x149;
const CHECKSUM: usize = 0x14D;
const HEADER_END: usize = 0x150;

/// FNV-1a of the logo that a console insists on. The logo itself is Nintendo's.
const LOGO_HASH: u32 = 0x016B_AD3F;
const SMALLEST_ROM: usize = 0x8000;
const LARGEST_ROM_CODE: u8 = 8;

/// The lengths of the clock footers that emulators add to a save.
const SAVE_FOOTERS: [usize; 3] = [0, 44, 48];

/// A cartridge that is known to be runnable, with its symbols. Cloning it is cheap.
#[derive(Clone)]
pub struct Rom {
    bytes: Arc<[u8]>,
    board: Board,
    symbols: Arc<Symbols>,
}

impl Rom {
    /// Loads a ROM, and the `.sym` or `.noi` file beside it if there is one. A fault in that file is
    /// only a [warning](Symbols::warnings).
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let rom = Self::new(files::read(path)?).map_err(|error| error.in_file(path))?;
        Ok(rom.with_symbols(Symbols::beside(path)))
    }

    /// Takes a ROM image. A foreign or truncated one is refused; lesser faults of the header are
    /// left to [`Check::BadHeader`](crate::Check::BadHeader).
    pub fn new(bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let bytes: Vec<u8> = bytes.into();
        let length = bytes.len();
        let refuse = |reason: String| Err(Error::Rom(reason));
        if length < HEADER_END {
            return refuse(format!("it has {length} bytes, too few to hold a header"));
        }
        if !has_logo(&bytes) && bytes[CHECKSUM] != header_checksum(&bytes) {
            return refuse(
                "it has neither the logo nor the header checksum (if it is a ROM, `rgbfix -v` \
                 adds them)"
                    .into(),
            );
        }
        let Some(board) = Board::from_type(bytes[TYPE]) else {
            let code = bytes[TYPE];
            return refuse(format!("cartridge type ${code:02X} is not supported"));
        };
        if bytes[ROM_SIZE] > LARGEST_ROM_CODE {
            let code = bytes[ROM_SIZE];
            return refuse(format!("${code:02X} in its header is no ROM size"));
        }
        let declared = SMALLEST_ROM << bytes[ROM_SIZE];
        if length < declared {
            return refuse(format!(
                "it is truncated: it has {length} bytes, and its header says {declared} (if it \
                 is whole, `rgbfix -p 0xFF` pads it)"
            ));
        }
        if length > SMALLEST_ROM << LARGEST_ROM_CODE {
            return refuse("it is larger than 8 MiB, the most that a mapper can reach".into());
        }
        Ok(Self {
            bytes: bytes.into(),
            board,
            symbols: Arc::default(),
        })
    }

    /// The same ROM with these symbols.
    #[must_use]
    pub fn with_symbols(self, symbols: Symbols) -> Self {
        let symbols = Arc::new(symbols);
        Self { symbols, ..self }
    }

    /// The same ROM with the symbols of a `.sym` or `.noi` file in place of its own, or with GB
    /// Studio's `globals.i` added to them. A file that gives no symbols is an error.
    pub fn with_symbol_file(&self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let symbols = self.symbols.replaced_by(path.as_ref())?;
        Ok(self.clone().with_symbols(symbols))
    }

    /// The image.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn shared_bytes(&self) -> Arc<[u8]> {
        Arc::clone(&self.bytes)
    }

    /// Its symbols; empty if it has none.
    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    /// The title in the header.
    pub fn title(&self) -> String {
        let printable = |byte: &&u8| (b' '..=b'~').contains(byte);
        let title = self.bytes[TITLE].iter().take_while(printable);
        title.map(|&byte| char::from(byte)).collect()
    }

    /// Whether its SRAM outlasts the power, and so belongs in a save file.
    pub fn has_battery(&self) -> bool {
        self.board.battery && self.sram_size() > 0
    }

    /// The size of its SRAM in bytes; 0 if it has none.
    pub fn sram_size(&self) -> usize {
        match (self.board.mapper, self.bytes[TYPE], self.bytes[RAM_SIZE]) {
            (Mapper::Mbc2, _, _) => 0x200,
            (_, 0x22, _) => 0x100,
            // The core takes a longer ROM of this type for an MBC3.
            (_, 0, _) if self.bytes.len() == SMALLEST_ROM => 0,
            (_, _, 1) => 0x800,
            (_, _, 2) => 0x2000,
            (_, _, 3) => 0x8000,
            (_, _, 4) => 0x2_0000,
            (_, _, 5) => 0x1_0000,
            _ => 0,
        }
    }

    /// The part of a save file that is SRAM.
    ///
    /// The file may be padded to a whole number of kilobytes, and may end in a clock footer.
    pub fn sram_in<'a>(&self, save: &'a [u8]) -> Result<&'a [u8], Error> {
        let (found, expected) = (save.len(), self.sram_size());
        let fits = |footer: &usize| {
            let padded = found.saturating_sub(*footer);
            padded == expected || expected > 0 && padded > expected && padded.is_multiple_of(1024)
        };
        if found >= expected && SAVE_FOOTERS.iter().any(fits) {
            Ok(&save[..expected])
        } else {
            Err(Error::SaveSize { found, expected })
        }
    }

    /// Whether two ROMs have the same code, perhaps on different boards.
    pub(crate) fn is_same_program(&self, other: &Self) -> bool {
        self.bytes[..TITLE.end] == other.bytes[..TITLE.end]
            && self.bytes[HEADER_END..] == other.bytes[HEADER_END..]
    }

    pub(crate) fn board(&self) -> Board {
        self.board
    }

    /// The DMG, unless the ROM needs a Color.
    pub(crate) fn default_model(&self) -> Model {
        match self.bytes[CGB_FLAG] {
            0xC0 => Model::Cgb,
            _ => Model::Dmg,
        }
    }

    /// The same ROM on a board with another mapper, which must be MBC1, MBC3 or MBC5.
    pub(crate) fn with_mapper(&self, mapper: Mapper) -> Self {
        let plain = match mapper {
            Mapper::Mbc1 => 0x01,
            Mapper::Mbc3 => 0x11,
            _ => 0x19,
        };
        let mut bytes = self.bytes.to_vec();
        let code =
            plain + u8::from(self.board.ram) + u8::from(self.board.ram && self.board.battery);
        bytes[CHECKSUM] = bytes[CHECKSUM].wrapping_add(bytes[TYPE]).wrapping_sub(code);
        bytes[TYPE] = code;
        Self {
            bytes: bytes.into(),
            board: Board::from_type(code).unwrap_or(self.board),
            symbols: Arc::clone(&self.symbols),
        }
    }

    /// What a console or a flasher would object to.
    pub(crate) fn header_faults(&self) -> Vec<HeaderFault> {
        let bytes = &*self.bytes;
        let (length, declared) = (bytes.len(), SMALLEST_ROM << bytes[ROM_SIZE]);
        let (code, ram_code) = (bytes[TYPE], bytes[RAM_SIZE]);
        let mut faults = Vec::new();
        let mut fault = |field: usize, text: String| {
            let lacks_mapper = field == TYPE && length > SMALLEST_ROM;
            faults.push(HeaderFault {
                field: field as u16,
                text,
                is_fatal: field == LOGO.start || field == CHECKSUM || lacks_mapper,
            });
        };

        if !has_logo(bytes) {
            fault(LOGO.start, "the logo is wrong, so a console hangs".into());
        }
        let checksum = header_checksum(bytes);
        if bytes[CHECKSUM] != checksum {
            let text = format!("the header checksum is not ${checksum:02X}, so a console hangs");
            fault(CHECKSUM, text);
        }
        if length != declared {
            let text = format!("the file has {length} bytes, but the header says {declared}");
            fault(ROM_SIZE, text);
        }
        if self.board.mapper == Mapper::None && length > SMALLEST_ROM {
            fault(TYPE, "a ROM of over 32 KiB needs a mapper".into());
        } else if matches!(code, 0x08 | 0x09) {
            fault(TYPE, format!("no licensed cartridge has type ${code:02X}"));
        }
        let ram_is_built_in = self.board.mapper == Mapper::Mbc2 || code == 0x22;
        let ram_codes = if self.board.ram && !ram_is_built_in {
            2..=5
        } else {
            0..=0
        };
        if !ram_codes.contains(&ram_code) {
            let text = format!("RAM size ${ram_code:02X} does not suit cartridge type ${code:02X}");
            fault(RAM_SIZE, text);
        }
        faults
    }
}

/// Something wrong in a header.
pub(crate) struct HeaderFault {
    pub(crate) field: u16,
    pub(crate) text: String,
    /// Whether the game cannot run on a cartridge that is built as the header says.
    pub(crate) is_fatal: bool,
}

impl fmt::Debug for Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rom({:?}, {} bytes)", self.title(), self.bytes.len())
    }
}

fn has_logo(rom: &[u8]) -> bool {
    let mix = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    rom[LOGO].iter().fold(0x811C_9DC5, mix) == LOGO_HASH
}

fn header_checksum(rom: &[u8]) -> u8 {
    let fields = rom[TITLE.start..CHECKSUM].iter();
    fields.fold(0, |sum: u8, &byte| sum.wrapping_sub(byte).wrapping_sub(1))
}
