import { theorySnrDb } from '../theory/plain-lora.js';
import { TARGET_SER } from './claims.js';

// Each answer takes a tenth of a second on a fading channel, and every row asks for one.
const answers = new Map<string, number>();

/** The SNR at which plain LoRa has the target SER: what every loss is measured from. */
export function plainSnrDb(sf: number, channel = 'awgn'): number {
  const key = `${sf} ${channel}`;
  const snrDb = answers.get(key) ?? theorySnrDb({ sf, channel, ser: TARGET_SER });
  answers.set(key, snrDb);
  return snrDb;
}
