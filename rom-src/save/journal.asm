; Every change to the save, made so that power may fail at any instruction.
;
; A change is written to the journal, made to count by one write to sJournal,
; and then carried out in steps that are safe to repeat. The journal also holds
; a sum of the slots that stays true at every step; if it is false at power-on,
; something else has changed the slots since, and they are left as they are.

INCLUDE "include/save.inc"

SECTION "Pending edit", WRAM0
wEditKind:: db ; EDIT_*
wEditSymbol:: db ; 0 for a space.
wEditSlot:: dw

; Writes the settings at \1 and the cursor at \2, as a save holds them.
; @clobbers af
MACRO store_state
	ld a, [wSettings]
	ld [\1], a
	ld a, [wCursor]
	ld [\2], a
	ld a, [wCursor + 1]
	sub HIGH(sSlots)
	ld [\2 + 1], a
ENDM

SECTION "Journal", ROM0
; Saves the pending edit, with the settings and the cursor. An insertion must
; have room. Takes 12 M-cycles for each slot that moves.
; @clobbers af, bc, de, hl
CommitEdit::
	open_sram
	ld a, [wEditKind]
	assert EDIT_NONE == 0
	and a
	jr nz, .changeSlots
	call IsStateSaved
	jr z, .done
	ld b, JOURNAL_STATE
	call BeginJournal
	call EndJournal
	jr .done

.changeSlots
	call PlanShift
	st_pair sJournalTarget, de
	call RecordHole
	ld a, [wEditSymbol]
	ld [sJournalValue], a
	ld b, a
	ld a, [wProgramSum]
	sub [hl]
	ld [sJournalSum], a
	add b
	ld [wProgramSum], a
	ld b, JOURNAL_SHIFT
	call BeginJournal
	push hl
	call FinishShift
	pop hl

	; The program can have grown only into the place where the hole began.
	ld_pair de, wProgramEnd
	cp_pair hl, de
	jr c, .trimOldEnd
	ld a, [hli]
	and a
	jr nz, .trim
.trimOldEnd
	ld h, d
	ld l, e
.trim
	call TrimProgram
.done
	lock_sram
	assert EDIT_NONE == SRAM_LOCKED
	ld [wEditKind], a
	ret

; Needs SRAM open.
; @return f: Z if the header already holds the settings and the cursor
; @clobbers a, hl
IsStateSaved:
	assert sCursor == sSettings + 1
	ld hl, sSettings
	ld a, [wSettings]
	cp [hl]
	ret nz
	inc hl
	ld a, [wCursor]
	cp [hl]
	ret nz
	inc hl
	ld a, [wCursor + 1]
	sub HIGH(sSlots)
	cp [hl]
	ret

; Every edit is a hole that travels to a target and is filled there.
; @return hl: The hole, whose content is lost
; @return de: The target
; @clobbers af, bc
PlanShift:
	ld_pair hl, wEditSlot
	ld d, h
	ld e, l
	ld_pair bc, wProgramEnd
	cp_pair hl, bc
	ret nc ; Only spaces would move.
	ld a, [wEditKind]
	cp EDIT_INSERT
	jr z, .insert
	cp EDIT_DELETE
	ret nz
	ld d, b
	ld e, c
	dec de
	ret
.insert
	ld h, b
	ld l, c
	ret

; Notes the settings and the cursor, and makes the journal count. Needs SRAM open.
; @param b: JOURNAL_*
; @clobbers af
BeginJournal:
	store_state sJournalSettings, sJournalCursor
	ld a, b
	ld [sJournal], a
	ret

; Moves the hole within its page, and then over the page's edge.
; \1: inc or dec. \2: The last low byte in that direction. \3, \4: The
; accesses that step back and forth.
MACRO move_hole
.page\@
	ld e, \2
	ld a, [sJournalTarget + 1]
	sub h
	ld d, a
	jr nz, .haveStop\@
	ld a, [sJournalTarget]
	ld e, a
.haveStop\@
	ld a, l
	cp e
	jr z, .stopped\@
.step\@
	\1 l
	ld a, [\3]
	ld [\4], a
	ld a, l
	ld [bc], a
	cp e
	jr nz, .step\@
.stopped\@
	ld a, d
	and a
	jr z, .fill
	\1 hl
	ld a, [\3]
	ld [\4], a
	call RecordHole
	jr .page\@
ENDM

; Carries out JOURNAL_SHIFT. Each step copies a neighbour into the hole, which
; is safe to repeat, and then records that the neighbour is the hole.
; Needs SRAM open.
; @param hl: The hole
; @clobbers af, bc, de, hl
FinishShift:
	call HoleLowByte
	ld_pair de, sJournalTarget
	cp_pair hl, de
	jr c, .upwards
	move_hole dec, $00, hli, hld
.upwards
	move_hole inc, $FF, hld, hli
.fill
	ld a, [sJournalValue]
	ld [hl], a
	fallthrough EndJournal

; Saves the journal's settings and cursor, and closes it. Needs SRAM open.
; @clobbers af, bc, de, hl
EndJournal:
	ld de, sJournalSettings
	ld hl, sSettings
	ld bc, sJournal - sSettings
	call CopyBytes
	fallthrough DropJournal

; Closes the journal, so that the slots count as they are. Needs SRAM open.
; @clobbers a
DropJournal:
	ld a, JOURNAL_IDLE
	ld [sJournal], a
	ret

; Ends what BeginReplace began, so that the appended program counts instead of
; the sample, with the settings and the cursor as they are now. Locks SRAM.
; @param hl, c: As AppendSlot leaves them
; @clobbers af, hl
KeepAppended::
	call EndAppending
	store_state sSettings, sCursor ; Until the next write, recovery overrules these.
	call DropJournal
	lock_sram
	ret

; @param  hl: The hole
; @return bc: Where its low byte is recorded
; @clobbers af
RecordHole:
	call HoleLowByte
	ld a, l
	ld [bc], a
	ld a, h
	ld [sJournalHolePage], a
	ret

; @param  h:  The hole's page
; @return bc: Where its low byte is recorded
; @clobbers f
HoleLowByte:
	ld bc, sJournalHoleLow
	bit 0, h
	ret z
	inc bc
	ret

; Replaces the program with a sample, and saves the settings and the cursor.
; @param a: The sample's number, or NO_SAMPLE
; @clobbers af, bc, de, hl
ReplaceProgram::
	call BeginReplace
	call FinishReplace
	lock_sram
	ret

; Opens SRAM and empties the slots. Until the journal is closed, a power cut
; leaves the given sample in them.
; @param  a:  The sample's number, or NO_SAMPLE
; @return hl: sSlots
; @return c:  0, as AppendSlot needs
; @clobbers af, b, de
BeginReplace::
	ld b, a
	open_sram
	ld a, b
	ld [sJournalValue], a
	ld a, [wProgramSum]
	ld [sJournalSum], a
	ld b, JOURNAL_REPLACE
	call BeginJournal
	fallthrough WipeSlots

; Empties the slots from the end. Here and in AppendSlot, sJournalSum is always
; the sum of the slots, with or without the last operator.
; @return hl: sSlots
; @return c:  0
; @clobbers af, de
WipeSlots:
	ld_pair hl, wProgramEnd
	ld de, sJournalSum
	ld a, [wProgramSum]
	ld c, a
.next
	dec hl
	assert LOW(sSlots) == 0
	ld a, h
	cp HIGH(sSlots)
	jr c, .done
	ld a, c
	sub [hl]
	ld c, a
	ld [de], a
	ld [hl], 0
	jr .next
.done
	inc hl
	ret

; Adds a slot to a program that is being replaced.
; @param  a:  The symbol
; @param  hl: The slot
; @param  c:  The sum so far
; @return hl, c: The same for the next slot
; @clobbers af
AppendSlot::
	ld [hli], a
	add c
	ld c, a
	ld [sJournalSum], a
	ret

; Takes note of the program that AppendSlot has written. Needs SRAM open.
; @param hl, c: As AppendSlot leaves them
; @clobbers af, hl
EndAppending:
	ld a, c
	ld [wProgramSum], a
	jp TrimProgram

; Carries out JOURNAL_REPLACE on empty slots. Needs SRAM open.
; @clobbers af, bc, de, hl
FinishReplace:
	ld de, .noSlots
	ld a, [sJournalValue]
	assert NO_SAMPLE == 0
	and a
	call nz, FindSample
	ld hl, sSlots
	ld c, 0
.next
	ld a, [de]
	and a
	jr z, .done
	cp ' '
	jr nz, .append
	xor a
.append
	call AppendSlot
	inc de
	jr .next
.done
	call EndAppending
	jp EndJournal
.noSlots
	db 0

; Finishes the change that a power cut interrupted, if the journal is sound and
; still describes the slots. Needs SRAM open.
; @clobbers af, bc, de, hl
RecoverJournal::
	ld a, [sJournal]
	assert JOURNAL_IDLE == 0
	and a
	ret z
	cp JOURNAL_STATE
	jp z, EndJournal
	call FindProgramEnd
	call SumProgram
	ld a, [sJournalSum]
	ld b, a
	ld a, [wProgramSum]
	sub b
	ld d, a ; d = the one slot that the journal's sum may leave out.
	ld a, [sJournal]
	cp JOURNAL_REPLACE
	jr z, .replace
	cp JOURNAL_SHIFT
	jr nz, .drop

	ld_pair hl, sJournalTarget
	call .isSlot
	jr nc, .drop
	ld a, [sJournalHolePage]
	ld h, a
	call HoleLowByte
	ld a, [bc]
	ld l, a
	call .isSlot
	jr nc, .drop
	ld a, [hl]
	cp d
	jp z, FinishShift
.drop
	jp DropJournal

.replace
	ld a, [sJournalValue]
	cp SAMPLE_COUNT + 1
	jr nc, .drop
	ld a, d
	and a
	jr z, .sumHolds
	ld_pair hl, wProgramEnd
	dec hl
	ld a, [hl]
	cp d
	jr nz, .drop
.sumHolds
	call WipeSlots
	jp FinishReplace

.isSlot
	call IsCursorPlace
	ret nc
	cp_pair hl, sSlots.end
	ret
