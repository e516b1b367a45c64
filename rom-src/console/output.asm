; What each byte does on the 20x18 console. Glyphs go into a line in HRAM, so
; that printing one never waits for the LCD; rows.asm puts lines on the screen.

INCLUDE "include/system.inc"

DEF TAB_WIDTH EQU 4

SECTION "Console line", HRAM
hConsoleLine:: ds SCREEN_COLUMNS
.end::
; Where the next glyph goes, as an address's low byte. It rests at the end of a
; full line, so that exactly 20 characters are not followed by an empty row.
hConsoleColumn:: db
; The furthest that hConsoleColumn had come when it last moved back.
hConsoleReach:: db

SECTION "ConsolePut", ROM0[$08]
; Prints a byte. Reach it with `rst ConsolePut`. Needs the LCD on.
; @param a: The byte
; @clobbers af, c, e
ConsolePut::
HookOutput::
	ld e, a
	sub ' '
	cp $80 - ' '
	jr nc, PutGlyph.control
PutGlyph: ; e = tile
	ldh a, [hConsoleColumn]
	cp LOW(hConsoleLine.end)
	jr z, .wrap
.store
	ld c, a
	ld a, e
	ldh [c], a ; Before the column moves, which tells VBlank to show it.
	ld a, c
	inc a
	ldh [hConsoleColumn], a
	ret
.wrap
	call ConsoleNewLine
	ld a, LOW(hConsoleLine)
	jr .store
.control
	ld a, e
	cp '\n'
	jp z, ConsoleNewLine
	jp PutControl

SECTION "PutControl", ROM0
; ConsolePut for any other byte that has no glyph of its own.
; @param a: The byte
PutControl:
	cp '\t'
	jr z, .tab
	cp 12
	jp z, ConsoleClear
	cp '\r'
	jr z, .carriageReturn
	cp 8
	jr z, .backspace
	ld e, ' '
	add a
	jp nc, PutGlyph
	ld e, TILE_PLACEHOLDER
	jp PutGlyph

.carriageReturn
	ld e, LOW(hConsoleLine)
	jr .moveBack
.backspace
	ldh a, [hConsoleColumn]
	cp LOW(hConsoleLine)
	ret z
	dec a
	ld e, a
.moveBack
	ldh a, [hConsoleColumn]
	ld c, a
	ldh a, [hConsoleReach]
	cp c
	jr nc, .reachKept
	ld a, c
	ldh [hConsoleReach], a
.reachKept
	ld a, e
	ldh [hConsoleColumn], a
	xor a ; The line may change and come back to the column that was shown.
	ldh [hShownColumn], a
	ret

.tab
	ldh a, [hConsoleColumn]
	cp LOW(hConsoleLine.end)
	call z, ConsoleNewLine
	assert SCREEN_COLUMNS % TAB_WIDTH == 0, "A tab must not pass the last column"
	ldh a, [hConsoleColumn]
	sub LOW(hConsoleLine)
	or TAB_WIDTH - 1
	add LOW(hConsoleLine) + 1
	ldh [hConsoleColumn], a
	ret
