CREATE TABLE "Rule" (
  "id" SERIAL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "source" TEXT NOT NULL,
  "sourceKey" TEXT NOT NULL,
  "target" TEXT,
  "status" INTEGER NOT NULL,
  "isEnabled" BOOLEAN NOT NULL DEFAULT TRUE,
  "origin" TEXT NOT NULL,
  "note" TEXT NOT NULL DEFAULT '',
  "version" INTEGER NOT NULL,
  "updatedBy" TEXT NOT NULL,
  "createdAt" DOUBLE PRECISION NOT NULL,
  "updatedAt" DOUBLE PRECISION NOT NULL,
  UNIQUE ("siteId", "sourceKey")
);

CREATE TABLE "Override" (
  "id" SERIAL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "type" TEXT NOT NULL,
  "source" TEXT NOT NULL,
  "target" TEXT,
  "threshold" DOUBLE PRECISION
);
CREATE INDEX "Override_siteId" ON "Override" ("siteId");

CREATE TABLE "Decision" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "path" TEXT NOT NULL,
  "target" TEXT NOT NULL,
  "outcome" TEXT NOT NULL,
  PRIMARY KEY ("siteId", "path", "target")
);

CREATE TABLE "MinedPattern" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "source" TEXT NOT NULL,
  "target" TEXT NOT NULL,
  "effects" TEXT NOT NULL,
  PRIMARY KEY ("siteId", "source")
);

CREATE TABLE "PublishedTable" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "version" INTEGER NOT NULL,
  "body" TEXT NOT NULL,
  "etag" TEXT NOT NULL,
  "ruleCount" INTEGER NOT NULL,
  "rules" TEXT NOT NULL,
  "publishedBy" TEXT NOT NULL,
  "publishedAt" TIMESTAMP NOT NULL,
  PRIMARY KEY ("siteId", "version")
);

CREATE TABLE "HistoryEntry" (
  "id" SERIAL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "actor" TEXT NOT NULL,
  "summary" TEXT NOT NULL,
  "undo" TEXT,
  "at" TIMESTAMP NOT NULL
);
CREATE INDEX "HistoryEntry_siteId_id" ON "HistoryEntry" ("siteId", "id");

CREATE TABLE "ResolverPoll" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "name" TEXT NOT NULL,
  "version" INTEGER NOT NULL,
  "lastPollAt" DOUBLE PRECISION NOT NULL,
  PRIMARY KEY ("siteId", "name")
);
