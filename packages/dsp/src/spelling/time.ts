import { plainText } from './numbers.js';

const DATE_AND_TIME =
  /^(\d{4})-?(\d\d)-?(\d\d)(?:[t _](\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)? ?(?:z|utc|gmt)?(?:([+-])(\d\d)(?::?(\d\d))?)?$/;

/** Ten digits of seconds, or thirteen of milliseconds: the years 2001 to 2286. */
const UNIX_TIME = /^@?(\d{10}|\d{13})(\.\d+)?$/;

/**
 * The time that `text` spells, if any, in milliseconds since 1970, with any fraction. It is in ISO
 * 8601's order, as in `2024-01-31T12:00:00.5+01:00`, and in UTC unless it says otherwise; or it is
 * a Unix time.
 */
export function readTime(text: string): number | undefined {
  const plain = plainText(text);
  const [, whole, part = ''] = UNIX_TIME.exec(plain) ?? [];
  if (whole !== undefined) return Number(`${whole}${part}e${13 - whole.length}`);
  const match = DATE_AND_TIME.exec(plain);
  if (match === null) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((x) => Number(x ?? 0));
  const [fraction = '0', sign, zoneHours = '0', zoneMinutes = '0'] = match.slice(7);
  const date = new Date(Date.UTC(year, month - 1, day));
  // A leap second is 60.
  const isReal = date.getUTCMonth() === month - 1 && hour < 24 && minute < 60 && second <= 60;
  if (!isReal || Number(zoneHours) > 23 || Number(zoneMinutes) > 59) return undefined;
  const zone = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const seconds = 60 * (60 * hour + minute - zone) + second;
  return date.getTime() + 1000 * seconds + Number(`0.${fraction}e3`);
}
