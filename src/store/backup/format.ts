/**
 * A backup is a gzipped CBOR sequence: the header, then for each table its heading and its rows as
 * chunks of COPY text, then the footer. It holds no schema, because the migrations that it names give that.
 */
export const BACKUP_FORMAT = 'karmacast-backup-1';

export interface BackupHeader {
  format: string;
  migrations: string[];
}

export interface TableHeading {
  table: string;
  columns: string[];
}

export interface BackupFooter {
  sequences: { name: string; value: string }[];
}

export type BackupEntry = BackupHeader | TableHeading | Uint8Array | BackupFooter;
