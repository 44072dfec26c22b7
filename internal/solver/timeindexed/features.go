package timeindexed

// This file lists the features of a problem under which the relaxation (Hoitomt et al.
// 1993; see timeindexed.go) is one. With any other it is not used. This is bookkeeping.

import (
	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// features are those that builder.go either models, or leaves out because they can
// only make a plan worse.
const features = engine.HeadsFeatures & (shop.FeatureReleases | shop.FeatureDeadlines | shop.FeaturePositions | shop.FeatureAfter | shop.FeatureKeepFamilies |
	shop.FeatureSkips | shop.FeatureAssembly | shop.FeatureParallelMachines |
	shop.FeatureReleaseMachines | shop.FeaturePeriodic | shop.FeatureSetups | shop.FeatureStepSetups | shop.FeatureSetupsAhead |
	shop.FeatureAvailableFrom | shop.FeatureTransfers | shop.FeatureBuffers | shop.FeatureMaxWaits | shop.FeatureLots |
	shop.FeatureBreaks | shop.FeatureReplanning | shop.FeatureCleaning |
	shop.FeatureOvertaking | shop.FeatureOwnRoutes | shop.FeatureStepTerms | shop.FeatureNeeds | shop.FeatureUnlimited |
	shop.FeatureCrews | shop.FeatureTools | shop.FeatureOvens | shop.FeatureWashes)
