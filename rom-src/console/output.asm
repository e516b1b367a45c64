; What each byte does on the console. At 20 columns a glyph goes into a line in
; HRAM, so that printing one never waits for the LCD.

INCLUDE "console/console.inc"

DEF TAB_WIDTH EQU 4
DEF BACKSPACE EQU 8
DEF FORM_FEED EQU 12

; The line ends at $FFFF, so that one `inc` steps along it and finds its end.
SECTION "Console line", HRAM[$FFFF - SCREEN_COLUMNS]
hConsoleLine:: ds SCREEN_COLUMNS
.end::

SECTION "Console state", HRAM
hConsoleMode:: db
; Where the next glyph goes, as an address's low byte. It rests at the end of a
; full line, so that exactly 20 characters are not followed by an empty row. It
; is also there while hConsoleMode is not 0, to turn every byte to PutSlowly.
hConsoleColumn:: db

SECTION "ConsolePut", ROM0[$08]
; Prints a byte. Reach it with `rst ConsolePut`. Needs the LCD and interrupts
; on, and SRAM locked, as it may sleep.
; @param a: The byte
; @clobbers af, c, e
ConsolePut::
HookOutput::
	ld e, a
	sub ' '
	cp $80 - ' '
	jr nc, PutGlyph.noGlyph
PutGlyph: ; e = tile
	ldh a, [hConsoleColumn]
	ld c, a
	inc a
	jr z, .atEdge
	di ; Or VBlank could take the line for shown without the glyph.
	ldh [hConsoleColumn], a
	ld a, e
	ldh [c], a
	reti
.atEdge
	ldh a, [hConsoleMode]
	and a
	jp nz, PutGlyphSlowly
	call QuickNewLine
	jr PutGlyph
.noGlyph
	ldh a, [hConsoleMode]
	and a
	jp z, PutControl
	jp PutSlowly

SECTION "PutControl", ROM0
; ConsolePut for a byte with no glyph of its own, while hConsoleMode is 0.
; @param e: The byte
PutControl:
	ld a, e
	cp '\n'
	jp z, QuickNewLine
	cp '\t'
	jr z, .tab
	cp ESCAPE
	jr z, .acts
	sub BACKSPACE
	cp '\r' + 1 - BACKSPACE
	jr c, .acts
	bit 7, e
	ld e, ' '
	jp z, PutGlyph
	ld e, TILE_PLACEHOLDER
	jp PutGlyph
.tab
	ldh a, [hConsoleColumn]
	inc a
	call z, QuickNewLine
	ldh a, [hConsoleColumn]
	sub LOW(hConsoleLine)
	or TAB_WIDTH - 1
	add LOW(hConsoleLine) + 1
	ldh [hConsoleColumn], a
	ret
.acts
	call TakeColumn
	call ActOnControl
	jr ShowColumn

; PutSlowly for a glyph, with a short cut for a wide console.
PutGlyphSlowly:
	and LOW(~SETTING_COLUMNS)
	jr nz, .notJustWide
.wide
	ldh a, [hColumn]
	ld c, a
	ldh a, [hColumns]
	sub c
	jr z, PutSlowly.plain
	ld a, c
	inc a
	ldh [hColumn], a
	jp DrawWideCell
.notJustWide
	cp SETTING_PAGING
	jr nz, PutSlowly
	ldh a, [hPageUsed]
	cp PAGE_HEIGHT
	jr nc, PutSlowly.plain
	test_wide
	jr nz, .wide
	jr PutSlowly.plain

; ConsolePut for any byte, while hConsoleMode is not 0.
; @param a: hConsoleMode
; @param e: The byte
PutSlowly:
	and MODE_ESCAPE | MODE_SEQUENCE
	jr z, .plain
	call ContinueEscape
	jr ShowColumn
.plain
	call ActOnPlainByte
	fallthrough ShowColumn

; Makes hColumn count for the next glyph, and has VBlank draw the line.
; @clobbers af
ShowColumn::
	ldh a, [hConsoleMode]
	and a
	ld a, LOW(hConsoleLine.end)
	jr nz, .haveColumn
	ldh a, [hColumn]
	add LOW(hConsoleLine)
.haveColumn
	ldh [hConsoleColumn], a
	xor a
	ldh [hShownColumn], a
	ret

; Brings hColumn and hLineWidth up to date. Needs hConsoleMode 0.
; @clobbers af, c
TakeColumn::
	ldh a, [hConsoleColumn]
	sub LOW(hConsoleLine)
	ldh [hColumn], a
	ld c, a
	ldh a, [hLineWidth]
	cp c
	ret nc
	ld a, c
	ldh [hLineWidth], a
	ret

; These three work on hColumn, and clobber af, c and e.
; @param e: A byte that is not part of an escape sequence
ActOnPlainByte::
	ld a, e
	cp ' '
	jr c, ActOnControl
	add a
	jr nc, PlaceGlyph
	ld e, GLYPH_PLACEHOLDER
	fallthrough PlaceGlyph

; @param e: A character from the space to GLYPH_PLACEHOLDER
PlaceGlyph::
	call WrapIfFull
	ldh a, [hConsoleMode]
	and SETTING_PAGING
	call nz, PauseIfPageFull
	ldh a, [hColumn]
	ld c, a
	inc a
	ldh [hColumn], a
	jp DrawCell

; @param e: A byte below the space
ActOnControl:
	ld a, e
	cp FORM_FEED
	jp z, ClearAndHome
	cp '\t'
	jr z, .tab
	cp '\n'
	jp z, NewLine
	cp BACKSPACE
	jr z, .backspace
	cp ESCAPE
	jp z, BeginEscape
	ld e, ' '
	sub '\r'
	jr nz, PlaceGlyph
	ldh [hColumn], a
	ret
.backspace
	ldh a, [hColumn]
	sub 1
	ret c
	ldh [hColumn], a
	ret
.tab
	call WrapIfFull
	assert SCREEN_COLUMNS % TAB_WIDTH == 0, "A tab must not pass the last column"
	ldh a, [hColumn]
	or TAB_WIDTH - 1
	inc a
	ldh [hColumn], a
	ret

; @clobbers af, c
WrapIfFull:
	ldh a, [hColumns]
	ld c, a
	ldh a, [hColumn]
	cp c
	ret c
	jp NewLine
