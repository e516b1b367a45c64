; The interpreter reads a copy of the slots in WRAM if there is room for one, so
; that SRAM can stay locked. The copy makes way for the tape, and for compiled
; loops or a skip table that turn out to need its memory.

INCLUDE "runner/interpreter.inc"

MACRO add_b_to
	ldh a, [\1]
	add b
	ldh [\1], a
ENDM

SECTION "Slot copy", ROM0
; Chooses where the slots are read from, and moves hProgramStart, hProgramEnd and
; hResume there. Any earlier copy may have been overwritten.
; @return a: The first page from SKIP_MEMORY on that is left free
; @clobbers f, bc, de, hl
PlaceSlots::
	ldh a, [hSlotShift]
	cpl
	inc a
	call ShiftSlots
	call ChooseSlotGate
	assert SRAM_LOCKED == 0
	and a
	jr z, .stay
	ldh a, [hCopyGivenUp]
	and a
	jr nz, .stay

	assert LOW(sSlots) == 0
	ldh_pair hl, hProgramEnd
	inc hl ; The two zeros go with them.
	ld a, h
	sub HIGH(sSlots) - 1
	ld c, a
	; The skip table needs no WRAM if neither the console nor undo has vScratch.
	ld_pair hl, wScratchTop
	ld de, -vScratch
	add hl, de
	ld a, [wRunSettings]
	and SETTING_COLUMNS
	or h
	or l
	call nz, CountTablePages
	add c
	add HIGH(SKIP_MEMORY) + HOT_CODE_PAGES_LEAST
	ld b, a
	ldh a, [hSafeFloor]
	dec a
	cp b
	jr c, .stay
	open_slots
	ld b, c
	ld c, 0
	ld de, sSlots
	ld hl, SKIP_MEMORY
	call CopyBytes
	sth hSlotGate, SRAM_LOCKED
	ld a, HIGH(SKIP_MEMORY) - HIGH(sSlots)
	call ShiftSlots
	ld a, h
	ret
.stay
	ld a, HIGH(SKIP_MEMORY)
	ret

; Goes on from SRAM for the rest of the run, and never returns.
; @param de: The slot that comes next
; @param bc: The current cell
GiveUpCopy::
	sth hCopyGivenUp, 1
	sth_pair hResume, de
	ld h, b
	ld l, c
	jp Interpret

; Sets hSlotGate for slots that have not been copied. A sample's are in ROM.
; @return a: hSlotGate
; @clobbers f
ChooseSlotGate::
	ldh a, [hProgramStart + 1]
	add a
	sbc a
	and SRAM_OPEN
	ldh [hSlotGate], a
	ret

; @param a: Pages by which the slots move
; @clobbers af, b
ShiftSlots:
	ld b, a
	add_b_to hSlotShift
	add_b_to hProgramStart + 1
	add_b_to hProgramEnd + 1
	add_b_to hResume + 1
	ret
