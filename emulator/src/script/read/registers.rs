//! The customary names of the hardware's registers, which a `.sym` file never has.

/// Each run of neighbouring registers, by the address of its first.
const RUNS: [(u16, &str); 10] = [
    (0xFF00, "P1 SB SC"),
    (0xFF04, "DIV TIMA TMA TAC"),
    (0xFF0F, "IF NR10 NR11 NR12 NR13 NR14"),
    (0xFF16, "NR21 NR22 NR23 NR24 NR30 NR31 NR32 NR33 NR34"),
    (0xFF20, "NR41 NR42 NR43 NR44 NR50 NR51 NR52"),
    (
        0xFF40,
        "LCDC STAT SCY SCX LY LYC DMA BGP OBP0 OBP1 WY WX KEY0 KEY1",
    ),
    (0xFF4F, "VBK BANK HDMA1 HDMA2 HDMA3 HDMA4 HDMA5 RP"),
    (0xFF68, "BCPS BCPD OCPS OCPD OPRI"),
    (0xFF70, "SVBK"),
    (0xFFFF, "IE"),
];

/// The address of a register such as `rLCDC`.
pub(super) fn address(name: &str) -> Option<u16> {
    let name = name.strip_prefix('r')?;
    RUNS.iter().find_map(|(first, names)| {
        Some(first + names.split(' ').position(|known| known == name)? as u16)
    })
}
