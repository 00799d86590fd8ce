import { text } from 'node:stream/consumers';
import { type Bytes, runDecoder, SEVEN_ZIP } from './programs.js';

export interface ZipMember {
  name: string;
  /** Unpacked, in bytes. */
  size: number;
}

/** Leaves out folders, and the hidden files that macOS adds. */
export async function listZip(path: string, signal: AbortSignal): Promise<ZipMember[]> {
  const listing = await text(runSevenZip(['l', '-ba', '-slt', '-sccUTF-8', '--', path], signal));
  const members = listing.matchAll(/^Path = (.*)\s+^Folder = -\s+^Size = (\d+)/gm);
  return [...members]
    .map(([, name, size]) => ({ name: name.replaceAll('\\', '/'), size: Number(size) }))
    .filter(({ name }) => !/(?:^|\/)(?:\.|__MACOSX\/)/.test(name));
}

/** `-spd` takes the name as it is and not as a pattern, and `-p-` answers a prompt for a password. */
export function readZipMember(path: string, { name }: ZipMember, signal: AbortSignal): Bytes {
  return runSevenZip(['e', '-so', '-spd', '-p-', '--', path, name], signal);
}

function runSevenZip([command, ...args]: string[], signal: AbortSignal): Bytes {
  const rest = [command, '-tzip', ...args];
  return runDecoder(
    {
      format: 'zip',
      commands: [
        [SEVEN_ZIP, ...rest],
        ['7z', ...rest],
      ],
      install: '7-Zip',
    },
    [],
    signal,
  );
}
