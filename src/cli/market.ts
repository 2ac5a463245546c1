import { InputError } from '../input/input-error.js';
import { sourceOf } from '../input/source.js';
import { writeMarketFolder } from '../market/csv/folder.js';
import { writeCsvMarket } from '../market/csv/write.js';
import type { MarketFile } from '../market/market-file.js';
import { Market } from '../market/market.js';
import { writeMarket } from '../market/write.js';
import { joinMarkets } from '../sandbox/load-market.js';
import { balancingEntries } from '../series/balance.js';
import type { MockOptions } from '../server/options.js';
import { closeWorld, openWorld } from '../server/world.js';

const MAX_GENERATED = { brps: 1000, mgas: 5000 };

type Sizes = { brps?: unknown; mgas?: unknown };
type Written = MarketFile & { extends?: 'default' };

async function marketOf(options: MockOptions, sizes: Sizes): Promise<Written> {
  const [brps, mgas] = (['brps', 'mgas'] as const).map((name) => {
    const size = sizes[name];
    if (size === undefined || (typeof size === 'number' && size >= 1 && size <= MAX_GENERATED[name]))
      return size;
    throw new InputError({
      field: `--${name}`,
      message: `must be a whole number from 1 to ${MAX_GENERATED[name]}`,
    });
  });
  if (brps ?? mgas) {
    const { generateMarket } = await import('../market/generate.js');
    const size = {
      brps: brps ?? Math.ceil((mgas ?? 0) / 7),
      mgas: mgas ?? Math.min(MAX_GENERATED.mgas, (brps ?? 0) * 7),
    };
    return { extends: 'default', ...(await generateMarket(size, options.seed ?? 1)) };
  }
  const sandbox = await openWorld(options);
  const { file } = sandbox.market;
  await closeWorld(sandbox);
  return file;
}

export async function printMarket(
  options: MockOptions,
  { csv, ...sizes }: Sizes & { csv?: string },
): Promise<void> {
  const file = await marketOf(options, sizes);
  if (csv === undefined) return void process.stdout.write(writeMarket(file));
  // A market that does not balance would otherwise read back with more entries.
  const isBalanced =
    Object.keys(balancingEntries(new Market(joinMarkets([sourceOf(file)]))).data).length === 0;
  const files = writeCsvMarket(file, {
    extends: file.extends ?? 'none',
    balance: isBalanced ? 'auto' : 'none',
  });
  writeMarketFolder(csv, files);
  console.log(`Wrote ${Object.keys(files).length} files. Use them with --market ${csv}`);
}
