CREATE TABLE "SiteDay" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "day" INTEGER NOT NULL,
  "kind" TEXT NOT NULL,
  "visitor" TEXT NOT NULL,
  "hits" DOUBLE PRECISION NOT NULL,
  PRIMARY KEY ("siteId", "day", "kind", "visitor")
) /* WITHOUT ROWID */;

INSERT INTO "SiteDay" ("siteId", "day", "kind", "visitor", "hits")
SELECT "siteId", "day", "kind", "visitor", SUM(GREATEST("log", "middleware", "beacon", "report"))
FROM "MissDay" JOIN "Miss" ON "id" = "missId" GROUP BY 1, 2, 3, 4;

CREATE TABLE "SiteReferrer" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "day" INTEGER NOT NULL,
  "kind" TEXT NOT NULL,
  "origin" TEXT NOT NULL,
  "hits" DOUBLE PRECISION NOT NULL,
  PRIMARY KEY ("siteId", "day", "kind", "origin")
) /* WITHOUT ROWID */;

INSERT INTO "SiteReferrer" ("siteId", "day", "kind", "origin", "hits")
SELECT "siteId", "day", "kind",
  SUBSTR("referrer", 1, LENGTH("referrer") - LENGTH(LTRIM(SUBSTR("referrer", 9), REPLACE(SUBSTR("referrer", 9), '/', '')))),
  SUM(GREATEST("log", "middleware", "beacon", "report"))
FROM "MissReferrer" JOIN "Miss" ON "id" = "missId" GROUP BY 1, 2, 3, 4;

DROP INDEX "Miss_siteId_rankSeq";

CREATE TABLE "Queue" (
  "siteId" INTEGER NOT NULL PRIMARY KEY REFERENCES "Site" ("id") ON DELETE CASCADE,
  "revision" INTEGER NOT NULL,
  "purgeSeq" INTEGER NOT NULL,
  "changeSeq" INTEGER NOT NULL,
  "lastMissId" INTEGER NOT NULL,
  "sweepPrefix" TEXT,
  "sweptMissId" INTEGER NOT NULL,
  "unranked" INTEGER NOT NULL,
  "clusters" INTEGER NOT NULL,
  "paths" INTEGER NOT NULL,
  "hits" DOUBLE PRECISION NOT NULL,
  "confident" INTEGER NOT NULL,
  "confidentHits" DOUBLE PRECISION NOT NULL
);

CREATE TABLE "QueueOrder" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "line" TEXT NOT NULL,
  PRIMARY KEY ("siteId", "line")
) /* WITHOUT ROWID */;

CREATE TABLE "QueueEntry" (
  "missId" INTEGER NOT NULL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "state" TEXT NOT NULL,
  "kind" TEXT NOT NULL,
  "cluster" TEXT NOT NULL,
  "verdict" TEXT NOT NULL,
  "score" DOUBLE PRECISION NOT NULL,
  "hits" DOUBLE PRECISION NOT NULL,
  "people" DOUBLE PRECISION NOT NULL,
  "worth" DOUBLE PRECISION NOT NULL,
  "firstDay" INTEGER NOT NULL,
  "lastDay" INTEGER NOT NULL,
  "lastSeenAt" DOUBLE PRECISION NOT NULL,
  "isRanked" BOOLEAN NOT NULL,
  "hasOwnThreshold" BOOLEAN NOT NULL,
  "pathHash" INTEGER NOT NULL,
  "text" TEXT NOT NULL
);
CREATE INDEX "QueueEntry_worth" ON "QueueEntry" ("siteId", "state", "worth" DESC, "missId", "kind", "verdict", "firstDay", "lastDay");
CREATE INDEX "QueueEntry_hits" ON "QueueEntry" ("siteId", "state", "hits" DESC, "missId", "kind", "verdict", "firstDay", "lastDay");
CREATE INDEX "QueueEntry_cluster" ON "QueueEntry" ("siteId", "state", "cluster", "worth" DESC, "missId");
CREATE INDEX "QueueEntry_pathHash" ON "QueueEntry" ("pathHash");
CREATE INDEX "QueueEntry_unranked" ON "QueueEntry" ("siteId", "worth" DESC, "missId") WHERE NOT "isRanked";

CREATE TABLE "QueueCluster" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "key" TEXT NOT NULL,
  "paths" INTEGER NOT NULL,
  "hits" DOUBLE PRECISION NOT NULL,
  "people" DOUBLE PRECISION NOT NULL,
  "scores" DOUBLE PRECISION NOT NULL,
  "pagesOfPeople" INTEGER NOT NULL,
  "pages" INTEGER NOT NULL,
  "probes" INTEGER NOT NULL,
  "worth" DOUBLE PRECISION NOT NULL,
  PRIMARY KEY ("siteId", "key")
) /* WITHOUT ROWID */;
CREATE INDEX "QueueCluster_worth" ON "QueueCluster" ("siteId", "worth" DESC, "scores" DESC, "key");

CREATE TABLE "Ranking" (
  "siteId" INTEGER NOT NULL PRIMARY KEY REFERENCES "Site" ("id") ON DELETE CASCADE,
  "orderRevisions" INTEGER NOT NULL DEFAULT 0,
  "revision" INTEGER NOT NULL DEFAULT -1,
  "basis" TEXT NOT NULL DEFAULT '',
  "surveyed" INTEGER NOT NULL DEFAULT 0,
  "ungrouped" INTEGER NOT NULL DEFAULT 0
);

CREATE TABLE "RankingOrders" (
  "siteId" INTEGER NOT NULL PRIMARY KEY REFERENCES "Site" ("id") ON DELETE CASCADE,
  "lines" TEXT NOT NULL
);

CREATE TABLE "RankingDue" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "worth" DOUBLE PRECISION NOT NULL,
  "missId" INTEGER NOT NULL,
  PRIMARY KEY ("siteId", "worth", "missId")
) /* WITHOUT ROWID */;

ALTER TABLE "MinedPattern" ADD COLUMN "place" INTEGER NOT NULL DEFAULT 0;
