"""The flow over a grid of settings, on Dask. docs/campaigns.md explains it."""

from twin.campaign.cluster import dask_cluster
from twin.campaign.collector import Tally
from twin.campaign.load import load_campaign
from twin.campaign.run import preview_campaign, run_campaign
