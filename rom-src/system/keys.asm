; Turns the pad into a queue of keys, so that none is lost while a screen is busy.
;
; A key is a pad byte: the button that went down, with the modifiers (A and
; Select) that were held. Select takes no modifier. Start counts when it is
; let go, as only then is it known not to be half of Start+Select.

INCLUDE "include/system.inc"

DEF QUEUE_SIZE EQU 16
DEF MODIFIERS  EQU PAD_A | PAD_SELECT

; In frames. The gap between repeats shrinks by one every 8 repeats.
DEF REPEAT_DELAY     EQU 20
DEF REPEAT_FIRST_GAP EQU 6
DEF REPEAT_LAST_GAP  EQU 2
DEF REPEAT_STEP_BITS EQU 3

; A state of the D-pad that lasts no longer than this is the thumb rocking.
DEF ROCK_FRAMES EQU 2
DEF ROCKED      EQU $FF

SECTION "Keys", WRAM0, ALIGN[4]
wKeyQueue: ds QUEUE_SIZE
wKeysQueued: db ; Running totals, which index the queue.
wKeysTaken: db
wStartArmed: db ; Not 0 if letting go of Start will count.
wLastDpad: db
wDpadAge: db ; Frames since wLastDpad changed; stops at ROCK_FRAMES.
wDirection: db ; What was typed since the D-pad left its centre, 0 or ROCKED.
wRepeatKey: db ; 0: none.
wRepeatWait: db
wRepeatGap: db ; In units of 1 / (1 << REPEAT_STEP_BITS) frames.

SECTION "StartKeys", ROM0
; Empties the queue and takes the frame task. What is held now will not count.
; @clobbers af, hl
StartKeys::
	ld hl, 0
	call SetFrameTask
	xor a
	ld [wKeysQueued], a
	ld [wKeysTaken], a
	ld [wStartArmed], a
	ld [wDpadAge], a
	ld [wRepeatKey], a
	ld [wRepeatWait], a
	ldh a, [hPadHeld]
	and PAD_DPAD
	ld [wLastDpad], a
	ld [wDirection], a
	ld hl, ScanKeys
	jp SetFrameTask

SECTION "ScanKeys", ROM0
; The frame task.
; @param c: Buttons that just went down
ScanKeys:
	ldh a, [hPadHeld]
	ld b, a
	call AgeRepeat
	call ScanStart
	ld a, PAD_SELECT
	bit B_PAD_SELECT, c
	call nz, QueueKey
	ld a, PAD_A
	bit B_PAD_A, c
	call nz, QueueChord
	ld a, PAD_B
	bit B_PAD_B, c
	call nz, QueueChord
	call NewDirection
	and a
	ret z
	fallthrough QueueChord

; Queues a button with the held modifiers, and lets it repeat.
; @param a: The button
; @param b: Held buttons
; @clobbers af, de, hl
QueueChord:
	ld e, a
	ld a, REPEAT_DELAY
	ld [wRepeatWait], a
	ld a, ((REPEAT_FIRST_GAP + 1) << REPEAT_STEP_BITS) - 1
	ld [wRepeatGap], a
	ld a, b
	and MODIFIERS
	or e
	ld [wRepeatKey], a
	fallthrough QueueKey

; @param a: The key, which is dropped if the queue is full
; @clobbers af, de, hl
QueueKey:
	ld e, a
	ld hl, wKeysTaken
	assert wKeysQueued == wKeysTaken - 1
	ld a, [hld]
	add QUEUE_SIZE
	cp [hl]
	ret z
	call NextQueueEntry
	ld [hl], e
	ret

; @param  hl: wKeysQueued or wKeysTaken, which goes up by one
; @return hl: The entry that it stood for
; @clobbers af
NextQueueEntry:
	ld a, [hl]
	inc [hl]
	assert LOW(wKeyQueue) % QUEUE_SIZE == 0
	and QUEUE_SIZE - 1
	ld hl, wKeyQueue
	or l
	ld l, a
	ret

; Counts down to the next repeat. A change of modifier ends the repeating, or
; letting go of Select+B in the wrong order would delete.
; @param b: Held buttons
; @clobbers af, hl
AgeRepeat:
	ld hl, wRepeatKey
	ld a, [hl]
	or MODIFIERS
	and b
	cp [hl]
	jr nz, StopRepeat
	assert wRepeatWait == wRepeatKey + 1
	inc hl
	ld a, [hl]
	and a
	ret z
	dec [hl]
	ret

; Keeps the key that is held now from repeating.
; @clobbers hl
StopRepeat::
	ld hl, wRepeatKey
	ld [hl], 0
	ret

; @param b: Held buttons
; @param c: Buttons that just went down
; @clobbers af, de, hl
ScanStart:
	ld hl, wStartArmed
	ld a, c
	and PAD_START
	or [hl]
	ld [hl], a
	ret z
	bit B_PAD_START, b
	jr z, .queue
	bit B_PAD_SELECT, b
	ret z
	or PAD_SELECT
.queue
	ld [hl], 0
	jr QueueKey

; Decides what the D-pad means in this frame. One direction counts at once; a
; second that overlaps it counts only if each is alone for more than a rock.
; @param  b: Held buttons
; @return a: The direction to queue, or 0
; @clobbers f, c, de, hl
NewDirection:
	assert wDpadAge == wLastDpad + 1 && wDirection == wDpadAge + 1
	ld a, b
	and PAD_DPAD
	ld d, a ; d = the D-pad now.
	ld hl, wLastDpad
	ld e, [hl] ; e = the D-pad a frame ago.
	ld [hli], a
	ld c, [hl] ; c = how long that had lasted.
	cp e
	ld a, 0
	jr nz, .haveAge
	ld a, c
	cp ROCK_FRAMES
	adc 0
.haveAge
	ld [hli], a
	ld a, d
	and a
	jr z, .centred
	dec a
	and d
	jr nz, .several

	ld a, [hl]
	and a
	jr z, .accept
	cp d
	jr z, .none
	assert ROCKED == $FF
	inc a
	jr z, .none
	ld a, d
	and e
	jr z, .accept
.acceptIfSteady
	ld a, [wDpadAge]
	cp ROCK_FRAMES
	jr c, .none
.accept
	ld e, d
	call .oneOfThem
	ld [hl], a
	ret

.several
	ld a, [hl]
	and a
	jr z, .acceptIfSteady
	cp e
	jr nz, .none
	ld a, c
	cp ROCK_FRAMES
	jr nc, .none
	ld [hl], ROCKED
.none
	xor a
	ret

.centred
	ld a, [hl]
	ld [hl], 0
	and a
	jr nz, .none
	; A diagonal that ended before it was decided still types one symbol.
.oneOfThem
	xor a
	sub e
	and e
	ret

SECTION "IsKeyQueued", ROM0
; Tells long work whether to give way. A repeat is not a reason to.
; @return f: NZ if a key is queued
; @clobbers a
IsKeyQueued::
	push hl
	ld hl, wKeysQueued
	ld a, [hli]
	cp [hl]
	pop hl
	ret

SECTION "ReadKey", ROM0
; Takes the next key. Repeats are made here, on demand, so they never pile up.
; @return a: The key, or 0 if there is none
; @return f: Z if there is none
; @clobbers hl
ReadKey::
	call IsKeyQueued
	jr z, .repeat
	ld hl, wKeysTaken
	di
	call NextQueueEntry
	ld a, [hl]
	and a
	reti

.repeat
	di
	ld hl, wRepeatWait
	ld a, [hld]
	and a
	jr nz, .none
	or [hl]
	jr z, .none
	ld hl, wRepeatGap
	ld a, [hl]
	REPT REPEAT_STEP_BITS
		srl a
	ENDR
	ld [wRepeatWait], a
	cp REPEAT_LAST_GAP
	jr z, .atFullSpeed
	dec [hl]
.atFullSpeed
	ld a, [wRepeatKey]
	and a
	reti
.none
	xor a
	reti

SECTION "WaitKey", ROM0
; Sleeps until there is a key. Needs SRAM locked.
; @return a: The key
; @clobbers f, hl
WaitKey::
	call ReadKey
	ret nz
	call WaitFrame
	jr WaitKey
