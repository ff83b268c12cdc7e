ALTER TABLE "Miss" ADD COLUMN "rankSeq" INTEGER NOT NULL DEFAULT 0;
CREATE INDEX "Miss_siteId_rankSeq" ON "Miss" ("siteId", "rankSeq");
