//! STAT, LYC, and the one line that all the sources of the STAT interrupt share.

// Each source, by the bit that enables it.
pub(crate) const HBLANK: u8 = 0x08;
pub(super) const VBLANK: u8 = 0x10;
pub(crate) const SEARCH: u8 = 0x20;
pub(crate) const MATCH: u8 = 0x40;

#[derive(Debug, Clone)]
pub(super) struct Stat {
    pub(super) enabled: u8,
    pub(super) lyc: u8,
    /// The line that LYC is compared with. For a moment at the start of each there is none.
    pub(super) compared: Option<u8>,
    /// The source that the mode stands for, or 0.
    pub(super) source: u8,
    /// The match as STAT shows it, and as the interrupt sees it.
    pub(super) shows_match: bool,
    pub(super) matches: bool,
    pub(super) is_high: bool,
}

impl Stat {
    pub(super) fn new() -> Self {
        Self {
            enabled: 0,
            lyc: 0,
            compared: Some(0),
            source: HBLANK,
            shows_match: false,
            matches: false,
            is_high: false,
        }
    }

    /// Lets a change take effect. Returns whether the line rose, which asks for an interrupt.
    #[inline]
    pub(super) fn refresh(&mut self, is_color: bool) -> bool {
        match self.compared {
            Some(line) => (self.matches, self.shows_match) = (line == self.lyc, line == self.lyc),
            None => self.shows_match &= is_color,
        }
        let sources = self.source | if self.matches { MATCH } else { 0 };
        let was_high = std::mem::replace(&mut self.is_high, self.enabled & sources != 0);
        self.is_high && !was_high
    }
}
