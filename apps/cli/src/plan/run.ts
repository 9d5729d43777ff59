import type { Column } from '@selora/commands';
import {
  type LinkChoice,
  type LinkPlan,
  type PlanOptions,
  POWER_BUDGETS,
  type PowerBudget,
  planLink,
  type ScenarioInput,
} from '@selora/sim';
import { simulateOnThreads } from '@selora/sim/node';
import { bandwidthToSend } from '../shared/bandwidth.js';
import { ProgressBar } from '../shared/progress.js';
import { printTable } from '../shared/table.js';
import { printJson, printLine } from '../shared/terminal.js';
import type { PlanFlags } from './command.js';

const BUDGET_NAMES: Record<PowerBudget, string> = {
  chirp: 'power per chirp',
  average: 'average power',
  peak: 'peak power',
};

export async function runPlan(flags: PlanFlags): Promise<void> {
  const { live, threads, json, exactBandwidth, ...typed } = flags;
  const bandwidth = typed.bandwidth && bandwidthToSend(typed.bandwidth, { exactBandwidth });
  const input = { ...typed, bandwidth };
  const bar = new ProgressBar();
  const simulate: PlanOptions['simulate'] = (scenario) =>
    simulateOnThreads(scenario, {
      threads,
      onProgress: ({ fraction, frames }) => bar.update(fraction, `${frames} frames`),
    }).finally(() => bar.clear());
  // The other flags are keys of a scenario, still as text, which planLink reads and checks.
  const plan = await planLink(input as ScenarioInput, live ? { simulate } : {});
  if (json) printJson(plan, 2);
  else printPlan(plan);
}

function printPlan({ scenario, source, choices }: LinkPlan): void {
  const { payloadBytes, codingRate, bandwidthHz, channel, phaseLaw, receiver } = scenario;
  const factor = channel[0] === 'rician' ? ` (factor ${scenario.ricianKDb} dB)` : '';
  const [envelope = 'linear'] = scenario.envelope ?? [];
  const shape = envelope === 'linear' ? '' : `, ${envelope} envelope`;
  const loss = `${Number((100 * (scenario.targetFer ?? 0)).toPrecision(6))}% frame loss`;
  printLine(
    `${payloadBytes} bytes at ${codingRate} in ${bandwidthHz} Hz, ${channel}${factor}, phase law ${phaseLaw}${shape}.`,
  );
  printLine(`SNR in dB for ${loss} with the ${receiver} receiver, from ${source} simulation:`);
  printLine(
    "one chirp's power, the average power or the peak power, over the noise in the bandwidth.",
  );
  printLine('* marks a choice that no other beats in both goodput and SNR.');
  printLine();
  printTable(COLUMNS, choices);
  printLine();
  for (const budget of POWER_BUDGETS) printLine(describeVerdict(choices, budget));
  if (source === 'stored') {
    printLine('Stored SNRs are good to about 0.3 dB, less at the highest K: --live checks one.');
    if (shape)
      printLine("The envelope's distortion is counted as noise: allow 0.5 dB, or 1 at K = 16.");
  }
}

function formatNeed(choice: LinkChoice, budget: PowerBudget): string {
  return `${choice.snrDb?.[budget].toFixed(1) ?? 'floor'}${choice.unbeaten.includes(budget) ? '*' : ' '}`;
}

/** Such as `SF8 at average, peak`. */
function describePlainWinners({ beatenByPlainSf }: LinkChoice): string {
  const groups = [...new Set(Object.values(beatenByPlainSf))].map((sf) => {
    const budgets = POWER_BUDGETS.filter((budget) => beatenByPlainSf[budget] === sf);
    return `SF${sf} at ${budgets.join(', ')}`;
  });
  return groups.join('; ');
}

const COLUMNS: Column<LinkChoice>[] = [
  { heading: 'SF', cell: (choice) => choice.sf },
  { heading: 'K', cell: (choice) => choice.overlap },
  { heading: 'airtime ms', cell: (choice) => (1000 * choice.airtimeSeconds).toFixed(1) },
  { heading: 'goodput b/s', cell: (choice) => choice.goodputBitsPerSecond.toFixed(0) },
  { heading: 'PAPR dB', cell: (choice) => choice.paprDb.toFixed(1) },
  ...POWER_BUDGETS.map((budget) => ({
    heading: `${budget} `,
    cell: (choice: LinkChoice) => formatNeed(choice, budget),
  })),
  { heading: 'plain LoRa is better', cell: describePlainWinners, left: true },
];

function describeVerdict(choices: readonly LinkChoice[], budget: PowerBudget): string {
  const overlapped = choices.filter((choice) => choice.overlap > 1);
  const best = overlapped.filter((choice) => choice.unbeaten.includes(budget)).length;
  const beaten = overlapped.filter((choice) => budget in choice.beatenByPlainSf).length;
  const counts = `${best} of ${overlapped.length} SE-LoRa choices are unbeaten`;
  return `At equal ${BUDGET_NAMES[budget]}, ${counts}; for ${beaten}, plain LoRa is simply better.`;
}
