import { list } from 'tar';

/** The files of a gzipped tar file, by name and in their order. */
export function readArchive(file: string) {
  const files = new Map<string, Buffer>();
  list({
    file,
    sync: true,
    onReadEntry(entry) {
      if (entry.type !== 'File') return;
      const chunks: Buffer[] = [];
      entry.on('data', (chunk) => chunks.push(chunk));
      entry.on('end', () => files.set(entry.path, Buffer.concat(chunks)));
    },
  });
  return files;
}
