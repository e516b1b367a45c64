; The VRAM map, the font, and switching the LCD.

INCLUDE "include/system.inc"

SECTION "VRAM", VRAM[VRAM_START]
vObjectTiles:: ds 16 * TILE_BYTES
; Free for data, or the wide console's bitmap. From $8800 it doubles as background
; tiles $80-$FF.
vScratch:: ds 240 * TILE_BYTES
.end::
; Background tiles $00-$7F: frames and icons, then ASCII.
vFont:: ds 128 * TILE_BYTES
vConsoleMap:: ds MAP_ROWS * MAP_COLUMNS
; Whole screens such as the editor, or the window over the console.
vPanelMap:: ds MAP_ROWS * MAP_COLUMNS

SECTION "Video settings", HRAM
; Copied to the registers at each VBlank, so that no frame is torn.
hLcdc:: db
hScrollY:: db
hWindowY:: db

SECTION "InitVideo", ROM0
; Loads the font, blanks both maps and hides every object. Needs the LCD off.
; @clobbers af, bc, de, hl
InitVideo::
	ld hl, TextShades
	set_shades
	ld hl, OAM_START
	xor a
	ldh [rSCX], a
	ldh [hScrollY], a
	ldh [hWindowY], a
	ld bc, OAM_SIZE
	call FillBytes
	ld a, WX_LEFT_EDGE
	ldh [rWX], a
	ld a, LCDC_BASE
	ldh [hLcdc], a

	ld de, Font
	ld hl, vFont
	ld bc, Font.end - Font
	call CopyBytes
	assert vFont + Font.end - Font == vConsoleMap, "The font must have 128 tiles"
	ld bc, 2 * MAP_ROWS * MAP_COLUMNS
	ld a, ' '
	jp FillBytes

Font:
	INCBIN "font.2bpp"
.end

SECTION "LcdOff", ROM0
; Switches the LCD off, in VBlank. Needs interrupts off.
; @clobbers af
LcdOff::
	ldh a, [rLCDC]
	and LCDC_ON
	ret z
.wait
	; LY, not STAT: a DMG hands over in the last moment of mode 1.
	ldh a, [rLY]
	cp LY_VBLANK
	jr nz, .wait
	xor a
	ldh [rLCDC], a
	ret

SECTION "LcdOn", ROM0
; Switches the LCD on, showing what the video settings describe.
; @clobbers af
LcdOn::
	ldh a, [hScrollY]
	ldh [rSCY], a
	ldh a, [hWindowY]
	ldh [rWY], a
	ldh a, [hLcdc]
	ldh [rLCDC], a
	ret
