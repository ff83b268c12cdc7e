CREATE TABLE "Bookmark" (
  "follower" TEXT NOT NULL PRIMARY KEY,
  "place" TEXT NOT NULL,
  "next" TEXT NOT NULL
);
