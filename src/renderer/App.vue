<template>
  <main><h1>Beamscape</h1></main>
</template>
