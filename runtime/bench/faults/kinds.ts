// The faults that the bench can give a TV. docs/bench-faults.md is their manual.

/** Without a frequency, a fault holds for every multiplex on the fake air. */
interface OnAir {
  frequencyHz?: number
}

interface Random extends OnAir {
  /** From 0 to 1. */
  rate: number
  /** Spares every other PID. */
  pid?: number
  /** 1 by default. */
  seed?: number
}

/** Without a number, a fault holds for every tuner. */
interface InTuner {
  tuner?: number
}

/** The settings of each kind of fault. */
export interface FaultSettings {
  /** Takes the signal to these levels, from 0 to 100, at once or over a time. With either under 20 there is no lock. */
  fade: OnAir & { strength?: number; quality?: number; overMs?: number }
  loseSignal: OnAir
  /** Flips this share of the bits, up to 0.01. Damaged packets are marked as such, unless `isMarked` is false. */
  bitErrors: Random & { isMarked?: boolean }
  /** Drops this share of the packets, in runs of `burst`. */
  losePackets: Random & { burst?: number }
  /** Each tune from now on takes this long. */
  slowLock: InTuner & { lockMs: number }
  /** Each tune from now on finds no signal. */
  failLock: InTuner
  pullTuner: InTuner
  /** The slot is 0 by default. */
  pullModule: { slot?: number }
  /** Recordings and the time-shift buffer meet it. */
  disk: { state: 'full' | 'slow' | 'removed' | 'broken'; folder?: string }
  /** Moves the time that is broadcast, by whole seconds. */
  jumpClock: OnAir & { byMs: number }
  /** Moves the system's clock, as NTP may, for this TV alone. */
  jumpSystemClock: { byMs: number }
  /** The drivers stand still for this long before each call. */
  slowDrivers: { delayMs: number }
  /** The drivers stand still until the TV replaces them. */
  hangDrivers: object
  killDrivers: object
}

export type FaultKind = keyof FaultSettings

export type Fault = { [Kind in FaultKind]: { kind: Kind } & FaultSettings[Kind] }[FaultKind]

export type ActiveFault = Fault & { id: number }

/** @internal */
export interface FaultMethods {
  /** Gives its id. */
  applyFault(params: { fault: Fault }): number
  /** With no id, clears them all. */
  clearFaults(params: { id?: number }): null
  listFaults(params: object): ActiveFault[]
}
