% Makes faded SE-LoRa bursts in Octave, has `selora detect` read them, and counts the errors.
% Run it as `octave detect_bursts.m`. The variable SELORA may name the command, such as "npx selora".
selora = getenv('SELORA');
if isempty(selora), selora = 'selora'; end
sf = 7; k = 4; count = 50; bursts = 20; noise_power = 0.1;
m = 2^sf; step = floor(m / k);
rand('state', 1); randn('state', 1);

sent = floor(m * rand(count, bursts));          % a burst in each column
samples = zeros((count - 1) * step + m, bursts);
n = (0:m - 1)';
for slot = 1:count
  rows = (slot - 1) * step + (1:m);
  turns = n.^2 / (2 * m) + n * (sent(slot, :) / m - 0.5);
  samples(rows, :) = samples(rows, :) + exp(2i * pi * turns);
end
gains = (0.5 + 1.5 * rand(1, bursts)) .* exp(2i * pi * rand(1, bursts));
samples = samples .* gains + sqrt(noise_power / 2) * complex(randn(size(samples)), randn(size(samples)));

for file = {'bursts.cf32', 'gains.cf32'; samples, gains}
  id = fopen(file{1}, 'w', 'ieee-le');
  fwrite(id, [real(file{2}(:)), imag(file{2}(:))].', 'float32');
  fclose(id);
end

flags = sprintf('--sf %d -k %d --symbols %d --gains gains.cf32', sf, k, count);
[status, printed] = system([selora ' detect bursts.cf32 ' flags]);
assert(status == 0);
decided = reshape(sscanf(printed, '%d'), count, bursts);
fprintf('%d of %d symbols are wrong\n', nnz(decided ~= sent), numel(sent));
