export {  }
