; Screens are composed in wScreen and then shown whole.

INCLUDE "include/ui.inc"

	workspace
wScreen:: ds SCREEN_BYTES

SECTION "DrawPage", ROM0
; Starts a screen afresh, with no markers.
; @param de: SCREEN_ROWS rows
; @clobbers af, bc, de, hl
DrawPage::
	ld hl, wScreen
	ld bc, SCREEN_BYTES
	call CopyBytes
	jp HideMarkers

SECTION "DrawRow", ROM0
; @param  de: A row
; @param  hl: Its place in wScreen
; @return de, hl: Just past it
; @clobbers af, c
DrawRow::
	ld c, SCREEN_COLUMNS
.next
	ld a, [de]
	ld [hli], a
	inc de
	dec c
	jr nz, .next
	ret

SECTION "ShowScreen", ROM0
; Sleeps until VBlank, and shows wScreen and the markers from that frame on.
; Needs SRAM locked.
; @clobbers af, bc, de, hl
ShowScreen::
	ld a, LCDC_BASE | LCDC_BG_9C00 | LCDC_OBJECTS
	ldh [hLcdc], a
	xor a
	ldh [hScrollY], a
	ld de, wScreen
	ld c, SCREEN_ROWS
	jp ShowPanel

SECTION "PutText", ROM0
; @param  de: Text, ended by 0. After a line feed it goes on below where it began.
; @param  hl: Place in wScreen
; @return de: Just past the 0
; @return hl: Just past the text
; @clobbers af, bc
PutText::
	ld b, h
	ld c, l
.next
	ld a, [de]
	inc de
	and a
	ret z
	cp '\n'
	jr z, .newLine
	ld [hli], a
	jr .next
.newLine
	ld hl, SCREEN_COLUMNS
	add hl, bc
	jr PutText

SECTION "PutNumber", ROM0
; Writes a slot's number, which is how many slots come before it.
; @param  de: The slot
; @param  hl: Place in wScreen
; @return hl: Just past the number
; @clobbers af, bc, de
PutSlotNumber::
	assert LOW(sSlots) == 0
	ld a, d
	sub HIGH(sSlots)
	ld d, a
	fallthrough PutNumber

; Writes a number with no leading zeros.
; @param  de: The number, under 10000
; @param  hl: Place in wScreen
; @return hl: Just past the number
; @clobbers af, bc, de
PutNumber::
	cp_pair de, 10
	jr c, PutThreeDigits.ones
	cp_pair de, 100
	jr c, PutThreeDigits.tens
	cp_pair de, 1000
	ld bc, -1000
	call nc, PutDigit
	fallthrough PutThreeDigits

; The same with leading zeros, for a number under 1000.
PutThreeDigits::
	ld bc, -100
	call PutDigit
.tens
	ld bc, -10
	call PutDigit
.ones
	ld a, e
	add '0'
	ld [hli], a
	ret

; @param  de: A number
; @param  bc: Minus what the digit is worth
; @param  hl: Place in wScreen
; @return de: The remainder
; @return hl: Just past the digit
; @clobbers af
PutDigit:
	push hl
	ld h, d
	ld l, e
	ld a, '0' - 1
.subtract
	inc a
	ld d, h
	ld e, l
	add hl, bc
	jr c, .subtract
	pop hl
	ld [hli], a
	ret

SECTION "FindKeyAction", ROM0
; @param  a:  A key
; @param  hl: on_key entries, ended by 0
; @return hl: The key's routine
; @return f:  Z if it has none; carry clear
; @clobbers a, b
FindKeyAction::
	ld b, a
.next
	ld a, [hli]
	and a
	ret z
	cp b
	jr z, .found
	inc hl
	inc hl
	jr .next
.found
	ld a, [hli]
	ld h, [hl]
	ld l, a
	or h
	ret
