// What passes between a ThreadedReceiver and its threads.
import type { CrewShare } from '../band/crew.js';
import type { Duty, DutyReport, Step } from '../band/duty.js';
import type { BandPlan } from '../band/plan.js';
import type { ReceiverOptions } from '../options.js';
import type { Wake } from '../scan/wake.js';

export interface CrewSetup {
  readonly plan: BandPlan;
  readonly options: ReceiverOptions;
  readonly spectraBuffer: SharedArrayBuffer;
  readonly share: CrewShare;
}

export type Request =
  | { readonly kind: 'look'; readonly step: Step }
  | { readonly kind: 'listen'; readonly step: Step; readonly duties: readonly Duty[] };

/** Requests of one kind are answered in order. */
export type Answer =
  | { readonly kind: 'look'; readonly value: Wake[] }
  | { readonly kind: 'listen'; readonly value: DutyReport[] };
