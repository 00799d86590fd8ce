CREATE TABLE "score_predictions" (
    "version_id" INTEGER NOT NULL,
    "thread_seq" BIGINT NOT NULL,
    "row_id" TEXT COLLATE "C" NOT NULL,
    "score" REAL NOT NULL,
    "expected_score" REAL NOT NULL,
    "low" REAL NOT NULL,
    "high" REAL NOT NULL,
    "downvote_probability" REAL NOT NULL,
    "learned" BOOLEAN NOT NULL,

    CONSTRAINT "score_predictions_pkey" PRIMARY KEY ("version_id","thread_seq","row_id")
);
