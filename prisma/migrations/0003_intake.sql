CREATE TABLE "Miss" (
  "id" SERIAL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "path" TEXT NOT NULL,
  "kind" TEXT NOT NULL,
  "changeSeq" INTEGER NOT NULL,
  "lastSeenAt" DOUBLE PRECISION NOT NULL,
  "lastConfirmedAt" DOUBLE PRECISION NOT NULL DEFAULT 0,
  "lastBeaconAt" DOUBLE PRECISION NOT NULL DEFAULT 0,
  "isLive" BOOLEAN NOT NULL DEFAULT FALSE,
  "isWanted" BOOLEAN NOT NULL DEFAULT FALSE,
  "weight" DOUBLE PRECISION NOT NULL DEFAULT 0,
  "rankSeq" INTEGER NOT NULL DEFAULT 0,
  "cluster" TEXT,
  "target" TEXT,
  "score" DOUBLE PRECISION NOT NULL DEFAULT 0,
  "isNearTie" BOOLEAN NOT NULL DEFAULT FALSE,
  "suggestions" TEXT NOT NULL DEFAULT '[]',
  UNIQUE ("siteId", "path")
);
CREATE INDEX "Miss_siteId_changeSeq" ON "Miss" ("siteId", "changeSeq");
CREATE INDEX "Miss_siteId_rankSeq" ON "Miss" ("siteId", "rankSeq");
CREATE INDEX "Miss_siteId_isWanted" ON "Miss" ("siteId", "isWanted");

CREATE TABLE "MissDay" (
  "missId" INTEGER NOT NULL REFERENCES "Miss" ("id") ON DELETE CASCADE,
  "day" INTEGER NOT NULL,
  "visitor" TEXT NOT NULL,
  "log" INTEGER NOT NULL DEFAULT 0,
  "middleware" INTEGER NOT NULL DEFAULT 0,
  "beacon" INTEGER NOT NULL DEFAULT 0,
  "report" INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY ("missId", "day", "visitor")
) /* WITHOUT ROWID */;

CREATE TABLE "MissReferrer" (
  "missId" INTEGER NOT NULL REFERENCES "Miss" ("id") ON DELETE CASCADE,
  "day" INTEGER NOT NULL,
  "referrer" TEXT NOT NULL,
  "log" INTEGER NOT NULL DEFAULT 0,
  "middleware" INTEGER NOT NULL DEFAULT 0,
  "beacon" INTEGER NOT NULL DEFAULT 0,
  "report" INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY ("missId", "day", "referrer")
) /* WITHOUT ROWID */;

CREATE TABLE "MissSpelling" (
  "missId" INTEGER NOT NULL REFERENCES "Miss" ("id") ON DELETE CASCADE,
  "spelling" TEXT NOT NULL,
  PRIMARY KEY ("missId", "spelling")
);

CREATE TABLE "MissClick" (
  "missId" INTEGER NOT NULL REFERENCES "Miss" ("id") ON DELETE CASCADE,
  "target" TEXT NOT NULL,
  "clicks" INTEGER NOT NULL,
  PRIMARY KEY ("missId", "target")
);

CREATE TABLE "RuleDay" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "source" TEXT NOT NULL,
  "day" INTEGER NOT NULL,
  "log" INTEGER NOT NULL DEFAULT 0,
  "middleware" INTEGER NOT NULL DEFAULT 0,
  "beacon" INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY ("siteId", "source", "day")
) /* WITHOUT ROWID */;

CREATE TABLE "IntakeChannel" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "channel" TEXT NOT NULL,
  "lastReceivedAt" DOUBLE PRECISION NOT NULL,
  PRIMARY KEY ("siteId", "channel")
);

CREATE TABLE "SeenEvent" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "eventId" TEXT NOT NULL,
  "day" INTEGER NOT NULL,
  PRIMARY KEY ("siteId", "eventId")
) /* WITHOUT ROWID */;

CREATE TABLE "SeenRequests" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "slot" INTEGER NOT NULL,
  "changeSeq" INTEGER NOT NULL,
  "day" INTEGER NOT NULL,
  "fingerprints" TEXT NOT NULL,
  PRIMARY KEY ("siteId", "slot", "changeSeq")
);

CREATE TABLE "ImportRun" (
  "id" SERIAL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "name" TEXT NOT NULL,
  "result" TEXT NOT NULL,
  "firstDay" INTEGER,
  "lastDay" INTEGER,
  "day" INTEGER NOT NULL DEFAULT 0,
  "createdAt" TIMESTAMP NOT NULL
);
