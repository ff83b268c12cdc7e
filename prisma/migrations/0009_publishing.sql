ALTER TABLE "PublishedTable" ADD COLUMN "difference" TEXT;
ALTER TABLE "PublishedTable" ADD COLUMN "nextChangeAt" DOUBLE PRECISION;
CREATE INDEX "PublishedTable_nextChangeAt" ON "PublishedTable" ("nextChangeAt");

CREATE TABLE "SpentVersion" (
  "siteId" INTEGER NOT NULL PRIMARY KEY REFERENCES "Site" ("id") ON DELETE CASCADE,
  "version" INTEGER NOT NULL
);

CREATE TABLE "PublishHook" (
  "siteId" INTEGER NOT NULL PRIMARY KEY REFERENCES "Site" ("id") ON DELETE CASCADE,
  "url" TEXT NOT NULL,
  "secret" TEXT NOT NULL,
  "version" INTEGER,
  "attempts" INTEGER NOT NULL DEFAULT 0,
  "nextAttemptAt" DOUBLE PRECISION,
  "deliveredAt" DOUBLE PRECISION,
  "problem" TEXT
);
