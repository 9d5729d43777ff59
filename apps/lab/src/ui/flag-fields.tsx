import { type Flag, isSwitch, nameOfFlag, type TypedFlags } from '@selora/commands';
import { TextField } from './fields.js';

/** Where a flag's own name would make a poor label. */
const LABELS: Record<string, string> = {
  overlap: 'Overlap K',
  ebn0: 'Eb/N0',
  ppm: 'Crystal error',
  'rician-k-db': 'Rician factor',
  'no-cancel': 'No cancelling',
  'invert-iq': 'Inverted IQ only',
  'no-invert-iq': 'Normal IQ only',
  scan: 'Scan the whole band',
  'no-scan': 'Centre only',
};
const CAPITALS = /\b(sf|snr|ser|ber|fer|sir|iq|adc|crc|ldro)\b/g;

function labelOf(name: string): string {
  const words = name.replaceAll('-', ' ').replace(CAPITALS, (word) => word.toUpperCase());
  return LABELS[name] ?? words[0].toUpperCase() + words.slice(1);
}

interface FlagFieldsProps {
  readonly flags: readonly Flag[];
  readonly typed: TypedFlags;
  readonly onChange: (changes: Record<string, string | undefined>) => void;
  /** The fields whose flags this names are marked. */
  readonly fault?: string;
  readonly isLive?: boolean;
}

/** A field for each flag of a command, with the command's own help. */
export function FlagFields({ flags, ...props }: FlagFieldsProps) {
  return flags.map((flag) =>
    isSwitch(flag) ? (
      <Switch key={flag[0]} flag={flag} {...props} />
    ) : (
      <Value key={flag[0]} flag={flag} {...props} />
    ),
  );
}

type FieldProps = Omit<FlagFieldsProps, 'flags'> & { readonly flag: Flag };

function Value({ flag, typed, onChange, fault, isLive }: FieldProps) {
  const name = nameOfFlag(flag);
  const [, fallback] = /\(default: ([^()]*)\)$/.exec(flag[1]) ?? [];
  return (
    <TextField
      label={labelOf(name)}
      name={name}
      aside={<code>--{name}</code>}
      help={flag[1].replace(/^\((.*)\)$/, '$1')}
      placeholder={fallback}
      value={typed[name] ?? ''}
      isInvalid={fault?.match(/--[\w-]+/g)?.some((word) => word === `--${name}`)}
      isLive={isLive}
      onChange={(text) => onChange({ [name]: text.trim() === '' ? undefined : text })}
    />
  );
}

function Switch({ flag, typed, onChange }: FieldProps) {
  const name = nameOfFlag(flag);
  const opposite = name.startsWith('no-') ? name.slice('no-'.length) : `no-${name}`;
  const set = (isOn: boolean): void =>
    onChange({ [opposite]: undefined, [name]: isOn ? '' : undefined });
  return (
    <div class="field">
      <div class="field-head">
        <label class="check" title={flag[1]}>
          <input
            type="checkbox"
            name={name}
            checked={name in typed}
            onChange={(event) => set(event.currentTarget.checked)}
          />
          {labelOf(name)}
        </label>
        <code>--{name}</code>
      </div>
    </div>
  );
}

export function isAnyTyped(flags: readonly Flag[], typed: TypedFlags): boolean {
  return flags.some((flag) => nameOfFlag(flag) in typed);
}
