// Undoes annotations.inc.

#undef JUC_TSA
#undef JUC_GIVES_CONTAINER
#undef JUC_ACQUIRES
#undef JUC_TRIES
#undef JUC_RELEASES
#undef JUC_ACQUIRES_SHARED
#undef JUC_TRIES_SHARED
#undef JUC_RELEASES_SHARED
