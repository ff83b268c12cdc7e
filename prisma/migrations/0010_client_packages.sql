CREATE TABLE "ClientPackage" (
  "id" SERIAL PRIMARY KEY,
  "sha512" TEXT NOT NULL,
  "tarball" TEXT NOT NULL
);

CREATE UNIQUE INDEX "ClientPackage_sha512_key" ON "ClientPackage" ("sha512");
