/** Prisma's defaults of a few seconds would cut short a large import or a migration. */
export const TRANSACTION_LIMITS = { maxWait: 30_000, timeout: 600_000 };
