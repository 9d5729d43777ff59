/** The SX126x and SX127x divide 500 kHz by a whole number (Semtech's sx126x_driver). */
const SUB_GHZ_HZ = [64, 48, 32, 24, 16, 12, 8, 4, 2, 1].map((divisor) => 500_000 / divisor);

/** The SX128x, at 2.4 GHz, divides 1625 kHz. */
const SX128X_HZ = [8, 4, 2, 1].map((divisor) => 1_625_000 / divisor);

/** Every bandwidth that a LoRa chip sends, exactly, from the narrowest up. */
export const CHIP_BANDWIDTHS_HZ: readonly number[] = [...SUB_GHZ_HZ, ...SX128X_HZ].sort(
  (a, b) => a - b,
);

/** The names of two digits that data sheets and drivers use. */
const SHORT_NAMES_HZ = new Map([
  [7800, 7812.5],
  [200_000, 203_125],
  [400_000, 406_250],
  [800_000, 812_500],
  [1_600_000, 1_625_000],
]);

/** Whether `printed` is `exact`, rounded up or down to three digits or more. */
function isRounding(printed: number, exact: number): boolean {
  const digits = Math.max(3, printed.toExponential().replace(/\.|e.*/g, '').length);
  return Math.abs(printed - exact) < 10 ** (Math.floor(Math.log10(exact)) + 1 - digits);
}

/**
 * The bandwidth that a chip really uses when its data sheet prints `printedHz`: 41,666.67 for
 * 41,700, and 812,500 for 812,000 or 800,000. Any other value comes back as it is. The difference
 * matters: 41.7 kHz is 800 ppm off, far more than a receiver's clock tracking follows.
 */
export function chipBandwidthHz(printedHz: number): number {
  return (
    SHORT_NAMES_HZ.get(printedHz) ??
    CHIP_BANDWIDTHS_HZ.find((exact) => isRounding(printedHz, exact)) ??
    printedHz
  );
}

/** Whether this is, to the hertz, a bandwidth that only the 2.4 GHz chips have. */
export function isSx128xBandwidth(bandwidthHz: number): boolean {
  return SX128X_HZ.includes(Math.round(bandwidthHz));
}
