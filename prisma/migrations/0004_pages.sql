CREATE TABLE "Page" (
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "path" TEXT NOT NULL,
  "title" TEXT,
  "isLive" BOOLEAN NOT NULL DEFAULT TRUE,
  "isListed" BOOLEAN NOT NULL DEFAULT FALSE,
  "listedAt" DOUBLE PRECISION NOT NULL DEFAULT 0,
  "delistedAt" DOUBLE PRECISION NOT NULL DEFAULT 0,
  "hits" INTEGER NOT NULL DEFAULT 0,
  "lastOkAt" DOUBLE PRECISION NOT NULL DEFAULT 0,
  PRIMARY KEY ("siteId", "path")
);

CREATE TABLE "PageSource" (
  "id" SERIAL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "kind" TEXT NOT NULL,
  "location" TEXT NOT NULL,
  "checkedAt" TIMESTAMP NOT NULL,
  "refreshedAt" TIMESTAMP,
  "problem" TEXT,
  UNIQUE ("siteId", "location")
);

CREATE TABLE "PageListing" (
  "sourceId" INTEGER NOT NULL REFERENCES "PageSource" ("id") ON DELETE CASCADE,
  "path" TEXT NOT NULL,
  PRIMARY KEY ("sourceId", "path")
);
