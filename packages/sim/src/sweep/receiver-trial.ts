import { type ChannelName, drawGain } from '@selora/channel';
import type { OverlapGrid, Random } from '@selora/dsp';
import { LinkTrial } from '../link-trial.js';
import type { Scenario } from '../scenario/schema.js';
import type { FrameOutcome, Trial } from './trial.js';

/** Coded frames for one or both receivers, which get the same payload and the same fade. */
export class ReceiverTrial implements Trial {
  readonly #channel: ChannelName;
  readonly #ricianKDb: number;
  readonly #links = new Map<string, LinkTrial>();
  #snrDb = 0;
  #restart!: () => Random;

  constructor(grid: OverlapGrid, channel: ChannelName, scenario: Scenario) {
    this.#channel = channel;
    this.#ricianKDb = scenario.ricianKDb;
    const payloadBytes = scenario.payloadBytes as number;
    for (const receiver of scenario.receiver ?? []) {
      const options = { ...scenario, ...grid, receiver, payloadBytes, maxPpm: scenario.ppm };
      this.#links.set(`${receiver}-receiver`, new LinkTrial(options));
    }
  }

  send(snrDb: number, restart: () => Random): void {
    this.#snrDb = snrDb;
    this.#restart = restart;
  }

  receive(name: string): FrameOutcome {
    const random = this.#restart();
    const gain = drawGain(this.#channel, random, this.#ricianKDb);
    return (this.#links.get(name) as LinkTrial).run({ snrDb: this.#snrDb, gain, random });
  }
}
