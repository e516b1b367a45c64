; The window on the program that the editor and the debugger show. It starts at
; row 1, column 1 of wScreen.

INCLUDE "include/ui.inc"

SECTION "View", WRAM0
wViewTop:: dw ; The first slot in sight, at the start of a row.
wViewRows:: db
wViewScreenRow:: db ; Where its first row is on the LCD.

SECTION "FollowSlot", ROM0
; Scrolls as little as brings a slot and the row above it into sight.
; @param de: The slot
; @clobbers af, bc, de, hl
FollowSlot::
	assert LOW(sSlots) == 0
	ld a, d
	sub HIGH(sSlots)
	ld h, a
	ld l, e
	call DivideByRow
	ld b, a
	ld a, e
	sub b
	ld e, a
	jr nc, .haveRow
	dec d
.haveRow
	ld bc, -VIEW_COLUMNS
	ld h, d
	ld l, e
	add hl, bc ; hl = the latest top that will do.
	ld_pair de, wViewTop
	cp_pair hl, de
	jr c, .scroll
	ld a, [wViewRows]
	sub 2
.oneRowEarlier
	add hl, bc
	dec a
	jr nz, .oneRowEarlier
	cp_pair hl, de
	ret c
.scroll
	ld a, h
	cp HIGH(sSlots)
	jr nc, .haveTop
	ld hl, sSlots
.haveTop
	st_pair wViewTop, hl
	ret

SECTION "DivideByRow", ROM0
; @param  hl: A number of slots
; @return hl: Whole rows
; @return a:  The remainder
; @clobbers f, b
DivideByRow:
	xor a
	ld b, 16
.nextBit
	add hl, hl
	rla
	cp VIEW_COLUMNS
	jr c, .taken
	sub VIEW_COLUMNS
	inc l
.taken
	dec b
	jr nz, .nextBit
	ret

SECTION "ViewOffset", ROM0
; @param  de: A slot
; @return hl: How far it is from wViewTop, modulo 65536
; @clobbers af
ViewOffset:
	ld_pair hl, wViewTop
	ld a, e
	sub l
	ld l, a
	ld a, d
	sbc h
	ld h, a
	ret

SECTION "DrawSlots", ROM0
; Draws the slots in sight as they will be after the pending edit, which must
; be in sight too. So a key shows before a long shift, not after it.
; @clobbers af, bc, de, hl
DrawSlots::
	ld_pair de, wEditSlot
	call ViewOffset
	ld b, l
	inc b ; b counts down to the edit; from 0 it never gets there.
	ld a, [wEditKind]
	cp EDIT_NONE
	jr nz, .haveCount
	ld b, 0
.haveCount
	open_sram
	ld_pair hl, wViewTop
	screen_at de, 1, 1
	ld a, [wViewRows]
.nextRow
	push af
	ld c, VIEW_COLUMNS
	cp_pair hl, sSlots.end - 1
	jr nc, .pastTheEnd
.nextSlot
	dec b
	jr z, .edited
.read
	ld a, [hli]
.haveSymbol
	and a
	jr nz, .draw
	ld a, ' '
.draw
	ld [de], a
	inc de
	dec c
	jr nz, .nextSlot
.rowDone
	REPT SCREEN_COLUMNS - VIEW_COLUMNS
		inc de
	ENDR
	pop af
	dec a
	jr nz, .nextRow
	lock_sram
	ret

.edited
	ld a, [wEditKind]
	cp EDIT_INSERT
	jr z, .newSymbol
	inc hl
	cp EDIT_DELETE
	jr z, .read
.newSymbol
	ld a, [wEditSymbol]
	jr .haveSymbol

.pastTheEnd
	ld a, '░'
	ld [de], a
	inc de
	dec c
	jr nz, .pastTheEnd
	jr .rowDone

SECTION "MarkSlot", ROM0
; Puts a marker on a slot, or hides it if the slot is out of sight.
; @param de: The slot, or any other address
; @param hl: The marker, in wMarkers
; @param c:  Its tile
; @clobbers af, bc, de, hl
MarkSlot::
	assert MARKER_Y == 0
	ld [hl], 0
	push hl
	call ViewOffset
	call DivideByRow
	ld e, a
	ld b, l
	ld a, h
	pop hl
	and a
	ret nz
	ld a, [wViewRows]
	dec a
	cp b
	ret c
	ld a, [wViewScreenRow]
	add b
	ld b, a
	ld a, c
	ld c, e
	inc c
	jp PlaceMarker

SECTION "StepSlot", ROM0
; Moves a cursor by one slot or one row, as far as there are slots.
; @param  hl: The cursor
; @param  a:  A key that holds a direction
; @return hl: The new cursor
; @clobbers af, de
StepSlot::
	assert B_PAD_RIGHT == 0 && B_PAD_LEFT == 1 && B_PAD_UP == 2
	ld de, 1
	rra
	jr c, .step
	ld de, -1
	rra
	jr c, .step
	ld e, LOW(-VIEW_COLUMNS)
	rra
	jr c, .step
	ld de, VIEW_COLUMNS
.step
	add hl, de
	call IsCursorPlace
	ret c
	ld hl, sSlots
	bit 7, d
	ret nz
	ld hl, sSlots.end
	ret

SECTION "Bracket partner", ROM0
; Prepares SeekPartner. Needs SRAM open.
; @param  hl: A bracket
; @return bc, de: What SeekPartner needs
; @clobbers af
BeginSeek::
	ld de, 1 ; Depth.
	ld bc, 1 ; Step.
	ld a, [hl]
	cp '['
	ret z
	ld bc, -1
	ret

; Looks through up to 256 slots for a bracket's partner, so that its caller can
; attend to the keys between calls. Needs SRAM open.
; @param  bc, de, hl: From BeginSeek or the last call
; @return f:  Carry set if there is no partner; else Z if hl is it, NZ to go on
; @clobbers a
SeekPartner::
	add hl, bc
	ld a, [hl]
	cp '[' ; The brackets are the highest symbols.
	jr nc, .bracket
.goOn
	ld a, l
	and a
	jr nz, SeekPartner
	call IsCursorPlace
	ccf
	ret c
	or h
	ret

.bracket
	call IsCursorPlace
	ccf
	ret c
	inc de
	assert '[' + 1 == ']' - 1
	ld a, [hl]
	add c
	cp '[' + 1
	jr z, .goOn
	dec de
	dec de
	ld a, d
	or e
	jr nz, .goOn
	ret
