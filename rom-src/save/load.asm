; Makes a sound save out of whatever SRAM holds at power-on. Each step can be
; cut short and done again.

INCLUDE "include/save.inc"

; More invalid slots than this, with no signature, are not a program. Noise
; has 96% of them, and the stripes of $00 and $FF in some chips have half.
DEF MOST_DAMAGED EQU PROGRAM_SLOTS / 10

SECTION "Load result", WRAM0
wSaveKind:: db ; SAVE_*
wDamagedSlots:: dw

; Runs the code up to end_each_slot with hl at each slot from the first to
; wProgramEnd, and a = its entry in SymbolCodes.
MACRO each_slot
	ld hl, sSlots
	ld d, HIGH(SymbolCodes)
	jr .checkEnd
.slot
	ld e, [hl]
	ld a, [de]
ENDM

MACRO end_each_slot
.nextSlot
	inc hl
.checkEnd
	ld a, [wProgramEnd]
	cp l
	jr nz, .slot
	ld a, [wProgramEnd + 1]
	cp h
	jr nz, .slot
ENDM

SECTION "LoadSave", ROM0
; Recovers, adopts or formats the save, and reads the program's state from it.
; @clobbers af, bc, de, hl
LoadSave::
	open_sram
	call HasSignature
	jr nz, .foreign
	call RecoverJournal
	call FindProgramEnd
	ld a, SAVE_OURS
	jr .haveKind
.foreign
	call FindProgramEnd
	call IsNoise
	ld a, SAVE_ORIGINAL
	jr nc, .haveKind
	call EraseNoise
	ld a, SAVE_NOISE
.haveKind
	ld [wSaveKind], a
	call RepairSlots
	st_pair wDamagedSlots, bc
	ld hl, sSlotsGuard
	ld a, [hli]
	or [hl]
	jr z, .guarded
	xor a
	ld [hld], a
	ld [hl], a
.guarded
	ld a, [wSaveKind]
	cp SAVE_OURS
	call nz, WriteHeader
	ld_pair hl, wProgramEnd
	call TrimProgram
	call SumProgram
	call ReadHeader
	lock_sram
	assert EDIT_NONE == SRAM_LOCKED
	ld [wEditKind], a
; The save is sound from here on, and wSaveKind and wDamagedSlots say what it was.
HookSaveLoaded::
	ret

Signature:
	db "BRAINFOX", SAVE_VERSION
.end
	assert .end - Signature == sSettings - sSignature

; @return f: Z if the save is ours
; @clobbers a, b, de, hl
HasSignature:
	ld de, Signature
	ld hl, sSignature
	ld b, Signature.end - Signature
.next
	ld a, [de]
	cp [hl]
	ret nz
	inc de
	inc hl
	dec b
	jr nz, .next
	ret

; Writes the default settings, a cursor at the start and an idle journal, and
; only then the signature that vouches for them.
; @clobbers af, bc, de, hl
WriteHeader:
	ld hl, sSettings
	ld bc, sJournal + 1 - sSettings
	assert JOURNAL_IDLE == 0
	xor a
	call FillBytes
	ld de, Signature
	ld hl, sSignature
	ld bc, Signature.end - Signature
	jp CopyBytes

; Takes the settings and the cursor, or their defaults if they are impossible.
; @clobbers af, de, hl
ReadHeader:
	ld a, [sSettings]
	cp SETTINGS_ALL + 1
	jr nc, .impossible
	cpl
	and SETTING_COLUMNS
	ld a, [sSettings]
	jr nz, .haveSettings
.impossible
	xor a
.haveSettings
	ld [wSettings], a
	ld_pair de, sCursor
	ld hl, sSlots
	cp_pair de, PROGRAM_SLOTS + 1
	jr nc, .haveCursor
	add hl, de
.haveCursor
	st_pair wCursor, hl
	ret

; @return f:  Carry set if more than MOST_DAMAGED slots are invalid
; @return hl: If so, the last slot that it took to know
; @clobbers a, bc, de
IsNoise:
	ld bc, MOST_DAMAGED + 1
	each_slot
	cp SYMBOL_INVALID
	jr nz, .nextSlot
	dec bc
	ld a, b
	or c
	scf
	ret z
	end_each_slot
	ret

; Erases all but the invalid slots that showed this to be noise. As they go
; last, half-erased noise cannot pass for a program.
; @param hl: From IsNoise
; @clobbers af, bc, de, hl
EraseNoise:
	inc hl
	st_pair wProgramEnd, hl
	assert sSlotsGuard == sSlots.end, "The guard keeps the length above 0"
	ld a, LOW(sSlotsGuard + 1)
	sub l
	ld c, a
	ld a, HIGH(sSlotsGuard + 1)
	sbc h
	ld b, a
	xor a
	call FillBytes
	each_slot
	cp SYMBOL_INVALID
	jr z, .nextSlot
	ld [hl], 0
	end_each_slot
	ret

; Turns invalid slots, and spaces written as $20, into 0.
; @return bc: How many were invalid
; @clobbers af, de, hl
RepairSlots:
	ld bc, 0
	each_slot
	assert SYMBOL_INVALID == $FF
	dec a
	cp SYMBOL_INVALID - 1
	jr c, .nextSlot
	jr z, .invalid
	ld a, e
	and a
	jr z, .nextSlot
	jr .blank
.invalid
	inc bc
.blank
	ld [hl], 0
	end_each_slot
	ret
