CREATE TABLE "data_profile" (
    "id" INTEGER NOT NULL,
    "revision" INTEGER NOT NULL,
    "computed_at" TIMESTAMPTZ(3) NOT NULL,
    "profile" JSON NOT NULL,

    CONSTRAINT "data_profile_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "subreddit_profiles" (
    "subreddit_id" INTEGER NOT NULL,
    "posts" INTEGER NOT NULL,
    "comments" INTEGER NOT NULL,
    "comments_per_post" DOUBLE PRECISION NOT NULL,
    "authors" INTEGER NOT NULL,
    "engagement" DOUBLE PRECISION NOT NULL,
    "engagement_rank" INTEGER NOT NULL,
    "first_at" TIMESTAMPTZ(3),
    "last_at" TIMESTAMPTZ(3),
    "comment_scores" INTEGER[],
    "post_scores" INTEGER[],

    CONSTRAINT "subreddit_profiles_pkey" PRIMARY KEY ("subreddit_id")
);

CREATE TABLE "subreddit_hours" (
    "kind" TEXT NOT NULL,
    "subreddit_id" INTEGER NOT NULL,
    "hour" TIMESTAMPTZ(3) NOT NULL,
    "count" INTEGER NOT NULL,
    "scored" INTEGER NOT NULL,
    "score_sum" DOUBLE PRECISION NOT NULL,
    "log_score_sum" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "subreddit_hours_pkey" PRIMARY KEY ("kind","subreddit_id","hour")
);
