; What the editor says about the slots at the cursor. Finding it out can mean
; reading the whole program, so it gives way to any key that comes.

INCLUDE "include/ui.inc"

; Values of wPartner that are not slots.
EXPORT DEF NO_BRACKET EQU $0000
EXPORT DEF NO_PARTNER EQU $0100

SECTION "Editor details", WRAM0
wRunSymbol:: db ; The operator before the cursor, or 0.
wRunLength:: dw ; How many of it in a row end there.
wPartner:: dw ; Of the bracket under the cursor, or else of the one before it.

SECTION "FindDetails", ROM0
; @clobbers af
ForgetDetails::
	xor a
	ld [wRunSymbol], a
	st_pair wPartner, NO_BRACKET
	ret

; @clobbers af, bc, de, hl
FindDetails::
	call ForgetDetails
	open_sram
	call FindRunLength
	call FindPartner
	lock_sram
	ret

; @clobbers af, bc, de, hl
FindRunLength:
	ld_pair hl, wCursor
	dec hl
	call IsCursorPlace
	ret nc
	ld a, [hl]
	and a
	ret z
	ld c, a
	ld de, 0
.next
	ld a, [hld]
	cp c
	jr nz, .found
	inc de
	ld a, l
	inc a
	jr nz, .next
	call IsKeyQueued
	ret nz
	assert LOW(sSlots) == 0
	call IsCursorPlace
	jr c, .next
.found
	ld a, c
	ld [wRunSymbol], a
	st_pair wRunLength, de
	ret

; @clobbers af, bc, de, hl
FindPartner:
	ld_pair hl, wCursor
	ld a, [hl]
	cp '[' ; The brackets are the highest symbols.
	jr nc, .bracket
	dec hl
	call IsCursorPlace
	ret nc
	ld a, [hl]
	cp '['
	ret c
.bracket
	call BeginSeek
.seek
	call IsKeyQueued
	ret nz
	call SeekPartner
	jr c, .none
	jr nz, .seek
	jr .found
.none
	ld hl, NO_PARTNER
.found
	st_pair wPartner, hl
	ret
