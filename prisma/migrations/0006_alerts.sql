CREATE TABLE "AlertRecipient" (
  "id" SERIAL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "kind" TEXT NOT NULL,
  "address" TEXT NOT NULL
);

CREATE TABLE "Alert" (
  "id" SERIAL PRIMARY KEY,
  "siteId" INTEGER NOT NULL REFERENCES "Site" ("id") ON DELETE CASCADE,
  "key" TEXT NOT NULL,
  "kind" TEXT NOT NULL,
  "title" TEXT NOT NULL,
  "body" TEXT NOT NULL,
  "createdAt" TIMESTAMP NOT NULL,
  UNIQUE ("siteId", "key")
);

CREATE TABLE "AlertDelivery" (
  "alertId" INTEGER NOT NULL REFERENCES "Alert" ("id") ON DELETE CASCADE,
  "recipientId" INTEGER NOT NULL REFERENCES "AlertRecipient" ("id") ON DELETE CASCADE,
  "attempts" INTEGER NOT NULL DEFAULT 0,
  "nextAttemptAt" TIMESTAMP,
  "deliveredAt" TIMESTAMP,
  "problem" TEXT,
  PRIMARY KEY ("alertId", "recipientId")
);
