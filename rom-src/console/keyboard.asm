; The on-screen keyboard. It stays up between the bytes of a line, so that it
; does not flicker, and goes away after Enter or the end of input.

INCLUDE "include/screen.inc"

DEF KEY_ROWS   EQU 5
DEF PANEL_ROWS EQU KEY_ROWS + 2
DEF PANEL_TOP  EQU SCREEN_ROWS - PANEL_ROWS

SECTION "Keyboard state", HRAM
hKeyColumn: db
hKeyRow: db

SECTION "InitKeyboard", ROM0
; @clobbers af
InitKeyboard::
	xor a
	ldh [hKeyColumn], a
	ldh [hKeyRow], a
	ret

SECTION "Keyboard", ROM0
KeyboardPanel:
	row "────────────────────"
.keys
	row "abcdefghijklm␣123+-*"
	row "nopqrstuvwxyz␣456/=%"
	row "ABCDEFGHIJKLM␣789<>^"
	row "NOPQRSTUVWXYZ␣0.,()_"
	row "!?'\":;@#$&[]\{\}\\|`~↵■"
	row "ⒶTYPE ⒷENTER↵ ⟦S⟧END■"
	assert @ - KeyboardPanel == PANEL_ROWS * SCREEN_COLUMNS

; Waits for a byte. Start may abandon this anywhere. Needs SRAM locked.
; @return a: The byte
; @return f: Carry set, and no byte, at the end of input
; @clobbers bc, de, hl
KeyboardRead::
	ldh a, [hWindowY]
	cp PANEL_TOP * TILE_PIXELS
	call nz, OpenKeyboard
; Runs every frame while the keyboard waits. An emulator may answer here as it
; may at HookInput.
HookKeyboard::
	nop
	ldh a, [hHostInput]
	and a
	jr nz, .fromHost
	call ReadKey
	jr z, .nextFrame
	ld b, a
	and PAD_DPAD
	jr nz, .move
	ld a, b
	cp PAD_SELECT
	jr z, .end
	cp PAD_B
	jr z, .enter
	cp PAD_A
	jr nz, HookKeyboard
	call ChosenKey
	cp '↵'
	jr z, .enter
	cp '■'
	jr z, .end
	cp '␣'
	jr nz, EchoKey
	ld a, ' '
	jr EchoKey

.move
	call MoveKeyCursor
	call PlaceKeyCursor
.nextFrame
	call ShowMarkers
	jr HookKeyboard

.fromHost
	cp HOST_END
	jr z, .end
	ldh a, [hHostByte]
	cp '\n'
	jr nz, EchoKey
.enter
	call CloseKeyboard
	ld a, '\n'
	and a
	ret
.end
	call CloseKeyboard
	scf
	ret

; Adds a byte to the line above the keys, as a program need not print it.
; @param  a: The byte
; @return a: The same
; @return f: Carry clear
; @clobbers b, hl
EchoKey:
	push af
	ld b, a
	cp ' '
	jr c, .noGlyph
	add a
	jr nc, .haveTile
.noGlyph
	ld b, TILE_PLACEHOLDER
.haveTile
	ld hl, vPanelMap + SCREEN_COLUMNS - 2
.shiftLeft
	wait_vram
	ld a, [hl]
	ld [hl], b
	ld b, a
	assert LOW(vPanelMap) == 0
	dec l
	jr nz, .shiftLeft
	pop af
	and a
	ret

; @clobbers af, bc, de, hl
OpenKeyboard:
	call StartKeys
	call HideMarkers
	call PlaceKeyCursor
	ld a, PANEL_ROWS
	call ConsoleSetPanel
	ld de, KeyboardPanel
	ld c, PANEL_ROWS
	jp ShowPanel

; @clobbers af, e, hl
CloseKeyboard:
	ld hl, 0
	call SetFrameTask
	xor a
	jp ConsoleSetPanel

; @return a: The tile under the cursor
; @clobbers f, bc, hl
ChosenKey:
	ldh a, [hKeyRow]
	assert SCREEN_COLUMNS == 20
	ld c, a
	add a
	add a
	add c
	add a
	add a
	ld c, a
	ldh a, [hKeyColumn]
	add c
	ld c, a
	ld b, 0
	ld hl, KeyboardPanel.keys
	add hl, bc
	ld a, [hl]
	ret

; @clobbers af, bc, hl
PlaceKeyCursor:
	ldh a, [hKeyRow]
	add PANEL_TOP + 1
	ld b, a
	ldh a, [hKeyColumn]
	ld c, a
	ld a, MARKER_BLOCK
	ld hl, wMarkers
	jp PlaceMarker

; Moves by one key, wrapping at the edges.
; @param a: The direction
; @clobbers af, bc, hl
MoveKeyCursor:
	ld c, a
	ld hl, hKeyColumn
	ld b, SCREEN_COLUMNS
	and PAD_LEFT | PAD_RIGHT
	jr nz, .haveAxis
	ld hl, hKeyRow
	ld b, KEY_ROWS
.haveAxis
	ld a, c
	and PAD_LEFT | PAD_UP
	jp z, IncreaseWrapping
	jp DecreaseWrapping

SECTION "Wrapping steps", ROM0
; @param hl: A byte, to be kept from 0 to b - 1
; @clobbers af
IncreaseWrapping::
	inc [hl]
	ld a, [hl]
	sub b
	ret nz
	ld [hl], a
	ret

; @param hl: A byte, to be kept from 0 to b - 1
; @clobbers af
DecreaseWrapping::
	ld a, [hl]
	and a
	jr nz, .decrease
	ld [hl], b
.decrease
	dec [hl]
	ret
