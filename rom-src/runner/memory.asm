; The memory of a run, shared by the compiler, the interpreter and the tape.

INCLUDE "runner/run.inc"

	workspace
wHotBuckets:: ds 2 * HOT_BUCKETS
wTerms:: ds 2 * MAX_TERMS ; Pairs of an offset and the amount added there.
.end::
wGeneratedCode:: ds WORKSPACE_END - @

	fast_workspace
hRunStack:: dw ; Where sp is while a whole program or an outermost loop runs.
hCompileStartFrame:: db
hKeyboardIsUp:: db
hSafeFloor:: db ; Lowest page of the safe zone so far. The one below is cleared too.
hTapeTurned:: db ; 1 while the ring is turned by half.
hCodeEnd:: dw ; First byte that the tape may take without evicting anything.
hPromisedPage:: db ; The last that is kept for compiled loops beside a table, or 0.
hResume:: dw ; The slot at which the interpreter would take over.

; The interpreter
hSlotGate:: db ; SRAM_OPEN if the slots are in SRAM, else SRAM_LOCKED.
hSlotShift:: db ; Pages from the slots to the copy that is read, or 0.
hSkipMethod:: db
hSkipBias:: db
hLongSkipPage:: db
hLongSkipCount:: db
hVramSkips:: db
hVramSkipFrame:: db
hCrowdedTimes:: db
hSkipCacheMask:: db ; 0 while there is no cache.
hHotCodeStart:: dw
hMissesLeft:: db
UNION ; After the first pass
hCredit:: dw
hCreditFrame:: db
hTooLong:: dw
hCopyGivenUp:: db
NEXTU ; In it
hOuterLoop:: dw ; The first slot of the outermost loop.
ENDU

; The compiler; compiler/compiler.inc explains these.
hSource:: dw
hStop:: db
hNetMove:: db
hOriginAdd:: db
hTermsEnd:: db
hPointerAt:: db
hCpuState:: db
hKnown:: db
hStepDown:: db
hStepUp:: db
hFirstLoadDown:: dw
hFirstLoadUp:: dw
hRoomDown:: db
hRoomUp:: db
hLoopFlags:: db
hScratch:: db
hUnrolling:: db
hUnrollNext:: db
hEarlyExit:: dw
hNoLadderBefore:: dw
hEntrySlot:: dw
hEntryCode:: dw
hSparePages:: db
hFrameStack:: dw
hCallerStack:: dw
