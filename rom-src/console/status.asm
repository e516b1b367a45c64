; The window over the bottom of the console.

INCLUDE "include/system.inc"

SECTION "Console panel", ROM0
; Covers the bottom of the console with the top of vPanelMap, and scrolls so
; that the latest output stays in sight.
; @param a: Rows to cover, under SCREEN_ROWS; 0 takes the panel away
; @clobbers af, e
ConsoleSetPanel::
	ld e, a
	ld a, SCREEN_ROWS
	sub e
	ldh [hConsoleHeight], a
	add a
	add a
	add a
	ldh [hWindowY], a
	ld a, LCDC_BASE | LCDC_WINDOW
	ldh [hLcdc], a
	push bc
	call ScrollToLine
	pop bc
	ret

; Shows one line of text in a panel under the output.
; @param de: At most 20 characters, ended by 0
; @clobbers af, de, hl
ConsoleShowStatus::
	push de
	ld hl, vPanelMap
	ld e, TILE_RULE
	call FillRow
	ld l, LOW(vPanelMap + MAP_COLUMNS)
	call BlankRow
	pop de
	ld l, LOW(vPanelMap + MAP_COLUMNS)
	call DrawText
	ld a, 2
	jr ConsoleSetPanel
