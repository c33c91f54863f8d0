"""Walking, counting and covers on bit matrices. Private; knows NumPy buffers and nothing of Sage."""
